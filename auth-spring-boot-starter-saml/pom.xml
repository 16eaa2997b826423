<?xml version="1.0" encoding="UTF-8"?>
<project xmlns="http://maven.apache.org/POM/4.0.0" xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance"
	xsi:schemaLocation="http://maven.apache.org/POM/4.0.0 https://maven.apache.org/xsd/maven-4.0.0.xsd">
	<modelVersion>4.0.0</modelVersion>

	<parent>
		<groupId>dev.authstarter</groupId>
		<artifactId>auth-spring-boot-parent</artifactId>
		<version>0.2.0</version>
	</parent>

	<artifactId>auth-spring-boot-starter-saml</artifactId>
	<name>auth-spring-boot-starter-saml</name>
	<description>A SAML 2.0 service provider for the enterprise connections of auth-spring-boot-starter.</description>

	<dependencies>
		<dependency>
			<groupId>dev.authstarter</groupId>
			<artifactId>auth-spring-boot-starter</artifactId>
		</dependency>
		<dependency>
			<groupId>org.apache.santuario</groupId>
			<artifactId>xmlsec</artifactId>
			<exclusions>
				<!-- Only the streaming API needs it, and it would become the application's StAX parser. -->
				<exclusion>
					<groupId>com.fasterxml.woodstox</groupId>
					<artifactId>woodstox-core</artifactId>
				</exclusion>
			</exclusions>
		</dependency>
		<dependency>
			<groupId>org.bouncycastle</groupId>
			<artifactId>bcpkix-jdk18on</artifactId>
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
			<groupId>com.onelogin</groupId>
			<artifactId>java-saml-core</artifactId>
			<scope>test</scope>
		</dependency>
	</dependencies>
</project>
