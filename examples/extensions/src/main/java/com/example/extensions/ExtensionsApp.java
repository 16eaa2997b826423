package com.example.extensions;

import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.boot.context.properties.ConfigurationPropertiesScan;
import org.springframework.context.annotation.Bean;

@SpringBootApplication
@ConfigurationPropertiesScan
public class ExtensionsApp {

	@Bean
	SignInHandler signInHandler() {
		return (signIn) -> signIn.identity()
			.email()
			.<SignInResult>map((email) -> SignInResult.session(new Member(email)))
			.orElseGet(() -> SignInResult.reject("An email address is required."));
	}

	public static void main(String[] args) {
		SpringApplication.run(ExtensionsApp.class, args);
	}

}
