package com.example.users;

import java.util.Map;

import dev.authstarter.account.AccountData;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

@Component
class UserData implements AccountData {

	private final JdbcClient jdbc;

	UserData(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	@Override
	public Map<String, ?> export(String subject) {
		return Map.of("user", this.jdbc.sql("select * from users where id = ?").param(subject).query().listOfRows());
	}

	@Override
	public void delete(String subject) {
		this.jdbc.sql("delete from users where id = ?").param(subject).update();
	}

}
