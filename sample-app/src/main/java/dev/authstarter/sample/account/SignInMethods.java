package dev.authstarter.sample.account;

import java.util.Arrays;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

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
		List<SignInMethod> linked = of(accountId);
		if (linked.size() < 2 || !linked.contains(method)) {
			return false;
		}
		// The row stays, so that its address does not join the account again.
		this.jdbc.sql(
				"update sign_in_method set unlinked_from = account_id, account_id = null where provider = ? and subject = ?")
			.params(method.provider(), method.subject())
			.update();
		this.jdbc.sql("""
				update account a set email = null where id = ?
				and not exists (select 1 from sign_in_method m where m.account_id = a.id and m.email = a.email)""")
			.param(accountId)
			.update();
		return true;
	}

	/** Answers false if the method leads to another account. */
	boolean link(String accountId, SignInMethod method, @Nullable String provenEmail) {
		int known = this.jdbc.sql("""
				update sign_in_method set account_id = ?, unlinked_from = null, email = coalesce(email, ?)
				where provider = ? and subject = ? and (account_id is null or account_id = ?)""")
			.params(Arrays.asList(accountId, provenEmail, method.provider(), method.subject(), accountId))
			.update();
		try {
			return known == 1 || this.jdbc
				.sql("insert into sign_in_method (provider, subject, account_id, email) values (?, ?, ?, ?)")
				.params(Arrays.asList(method.provider(), method.subject(), accountId, provenEmail))
				.update() == 1;
		}
		catch (DuplicateKeyException ex) {
			return of(accountId).contains(method);
		}
	}

	/** Whether the method was unlinked, or is new and has the address of one that was. */
	boolean wasUnlinked(SignInMethod method, @Nullable String provenEmail) {
		return this.jdbc.sql("select account_id is null from sign_in_method where provider = ? and subject = ?")
			.params(method.provider(), method.subject())
			.query(Boolean.class)
			.optional()
			.orElseGet(() -> this.jdbc.sql("select count(*) from sign_in_method where account_id is null and email = ?")
				.param(provenEmail)
				.query(Integer.class)
				.single() > 0);
	}

	/** Whether another account has linked a method that proved this address. */
	boolean isLinkedElsewhere(String email, String accountId) {
		return this.jdbc.sql("select count(*) from sign_in_method where email = ? and account_id <> ?")
			.params(email, accountId)
			.query(Integer.class)
			.single() > 0;
	}

	/**
	 * Moves the methods whose subject is an email address. Unlinked ones move too, since
	 * the starter moves the password whether or not it is linked.
	 */
	void changeEmail(String accountId, String oldEmail, String newEmail) {
		String moving = "provider in ('link', 'code', 'password') and subject = :old and coalesce(account_id, :id) = :id";
		Map<String, String> values = Map.of("id", accountId, "old", oldEmail, "new", newEmail);
		this.jdbc.sql(
				"delete from sign_in_method where subject = :new and provider in (select provider from sign_in_method where "
						+ moving + ")")
			.params(values)
			.update();
		this.jdbc.sql("update sign_in_method set subject = :new, email = :new where " + moving).params(values).update();
	}

	void deleteAll(String accountId) {
		this.jdbc.sql("delete from sign_in_method where ? in (account_id, unlinked_from)").param(accountId).update();
	}

}
