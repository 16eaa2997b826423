package com.example.existing;

import java.util.List;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

@Repository
class NoticeRepository {

	private final JdbcClient jdbc;

	NoticeRepository(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	List<Notice> findAll() {
		return this.jdbc.sql("""
				select n.id, u.full_name as author, n.text
				from notices n join users u on u.username = n.author
				order by n.id desc""").query(Notice.class).list();
	}

	void add(String username, String text) {
		this.jdbc.sql("insert into notices (author, text) values (?, ?)").params(username, text).update();
	}

	void remove(long id) {
		this.jdbc.sql("delete from notices where id = ?").param(id).update();
	}

}
