package com.example.moving;

import java.util.Optional;

import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.provider.springsecurity.UserDetailsSession;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

@Component
record EmployeeSignIn(SpringSecurityUsers users, JdbcClient jdbc) implements SignInHandler {

	@Override
	public SignInResult handle(SignIn signIn) {
		return this.users.findSession(signIn.identity())
			.or(() -> signIn.identity().email().flatMap(this::findByEmail))
			.<SignInResult>map(SignInResult::session)
			.orElseGet(() -> SignInResult.reject("You have no account."));
	}

	private Optional<UserDetailsSession> findByEmail(String email) {
		return this.jdbc.sql("select username from users where email = ?")
			.param(email)
			.query(String.class)
			.optional()
			.flatMap((username) -> this.users.findSession("login", username));
	}

}
