package com.example;

import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.SpringBootApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

@SpringBootApplication
@RestController
public class App {

	// @formatter:off
	@SessionType("user")
	record User(@SessionSubject String email) {}

	@Bean
	SignInHandler signInHandler() {
		return (signIn) -> SignInResult.session(new User(signIn.identity().email().orElseThrow()));
	}

	@GetMapping("/")
	User me(@AuthSession User user) {
		return user;
	}
	// @formatter:on

	public static void main(String[] args) {
		SpringApplication.run(App.class, args);
	}

}
