<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>dev.authstarter</groupId>
		<artifactId>auth-spring-boot-parent</artifactId>
		<version>0.2.0</version>
	</parent>

	<artifactId>auth-spring-boot-starter-scim</artifactId>
	<name>auth-spring-boot-starter-scim</name>
	<description>A SCIM 2.0 server for the enterprise connections of auth-spring-boot-starter.</description>

	<dependencies>
		<dependency>
			<groupId>dev.authstarter</groupId>
			<artifactId>auth-spring-boot-starter</artifactId>
		</dependency>
		<dependency>
			<groupId>com.unboundid.product.scim2</groupId>
			<artifactId>scim2-sdk-common</artifactId>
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
		<dependency>
			<groupId>dev.authstarter</groupId>
			<artifactId>auth-spring-boot-starter-test</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>
</project>
