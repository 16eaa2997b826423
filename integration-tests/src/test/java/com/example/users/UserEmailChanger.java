package com.example.users;

import dev.authstarter.account.EmailChanger;

import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

@Component
class UserEmailChanger implements EmailChanger {

	private final JdbcClient jdbc;

	UserEmailChanger(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	@Override
	public Result change(String subject, String oldEmail, String newEmail) {
		try {
			this.jdbc.sql("update users set email = ? where id = ?").params(newEmail, subject).update();
			return Result.changed();
		}
		catch (DuplicateKeyException ex) {
			return Result.refuse("That address belongs to another user.");
		}
	}

}
