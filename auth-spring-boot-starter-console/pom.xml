<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>dev.authstarter</groupId>
		<artifactId>auth-spring-boot-parent</artifactId>
		<version>0.2.0</version>
	</parent>

	<artifactId>auth-spring-boot-starter-console</artifactId>
	<name>auth-spring-boot-starter-console</name>
	<description>The support console for auth-spring-boot-starter: find, block, export, delete and impersonate users.</description>

	<dependencies>
		<dependency>
			<groupId>dev.authstarter</groupId>
			<artifactId>auth-spring-boot-starter</artifactId>
		</dependency>

		<dependency>
			<groupId>dev.authstarter</groupId>
			<artifactId>test-support</artifactId>
			<scope>test</scope>
		</dependency>
		<dependency>
			<groupId>org.springframework.boot</groupId>
			<artifactId>spring-boot-starter-test</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>
</project>
