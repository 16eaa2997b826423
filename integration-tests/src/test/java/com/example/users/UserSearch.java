package com.example.users;

import java.util.List;
import java.util.Optional;

import dev.authstarter.console.AccountSearch;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

@Component
class UserSearch implements AccountSearch {

	private final JdbcClient jdbc;

	UserSearch(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	@Override
	public List<Match> search(String text, int limit) {
		return this.jdbc.sql("select id, email from users where position(lower(?) in email) > 0 order by email limit ?")
			.params(text, limit)
			.query((row, number) -> new Match(row.getString("id"), row.getString("email")))
			.list();
	}

	@Override
	public Optional<User> findSessionRecord(String subject) {
		return this.jdbc.sql("select * from users where id = ?").param(subject).query(User.class).optional();
	}

}
