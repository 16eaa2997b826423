package dev.authstarter.sample.account;

import java.util.List;

import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;

/** The ways into each account. */
@Repository
public class SignInMethods {

	private final JdbcClient jdbc;

	SignInMethods(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	public List<SignInMethod> of(String accountId) {
		return this.jdbc
			.sql("select provider, subject from sign_in_method where account_id = ? order by provider, subject")
			.param(accountId)
			.query(SignInMethod.class)
			.list();
	}

	/** Answers false for the account's last method, and for one that is not its own. */
	@Transactional
	public boolean unlink(String accountId, SignInMethod method) {
		// Without the lock, two requests could each remove one of the last two.
		this.jdbc.sql("select id from account where id = ? for update").param(accountId).query(String.class).list();
		// The row stays, or the method's address would join it to the account again.
		return of(accountId).size() > 1 && this.jdbc
			.sql("update sign_in_method set account_id = null where provider = ? and subject = ? and account_id = ?")
			.params(method.provider(), method.subject(), accountId)
			.update() == 1;
	}

	/** Answers false if the method leads to another account. */
	boolean link(String accountId, SignInMethod method) {
		try {
			this.jdbc.sql("insert into sign_in_method (provider, subject, account_id) values (?, ?, ?)")
				.params(method.provider(), method.subject(), accountId)
				.update();
			return true;
		}
		catch (DuplicateKeyException ex) {
			return this.jdbc.sql(
					"update sign_in_method set account_id = ? where provider = ? and subject = ? and (account_id is null or account_id = ?)")
				.params(accountId, method.provider(), method.subject(), accountId)
				.update() == 1;
		}
	}

	boolean wasUnlinked(SignInMethod method) {
		return this.jdbc
			.sql("select count(*) from sign_in_method where provider = ? and subject = ? and account_id is null")
			.params(method.provider(), method.subject())
			.query(Integer.class)
			.single() > 0;
	}

}
