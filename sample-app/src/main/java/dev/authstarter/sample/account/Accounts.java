package dev.authstarter.sample.account;

import java.util.List;
import java.util.Optional;
import java.util.UUID;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.dao.DuplicateKeyException;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.stereotype.Repository;
import org.springframework.transaction.annotation.Transactional;
import org.springframework.util.Assert;

/** The user table. */
@Repository
public class Accounts {

	private final JdbcClient jdbc;

	private final SignInMethods methods;

	private final List<String> adminEmails;

	Accounts(JdbcClient jdbc, SignInMethods methods, @Value("${sample.admin-emails:}") List<String> adminEmails) {
		this.jdbc = jdbc;
		this.methods = methods;
		this.adminEmails = adminEmails;
	}

	public List<Account> all() {
		return this.jdbc.sql("select * from account order by name").query(Account.class).list();
	}

	public Optional<Account> byId(String id) {
		return this.jdbc.sql("select * from account where id = ?").param(id).query(Account.class).optional();
	}

	/** A method that is new to us leads to the account that has its proven address. */
	Optional<Account> find(SignInMethod method, @Nullable String provenEmail) {
		return byMethod(method).or(() -> Optional.ofNullable(provenEmail).flatMap(this::byEmail));
	}

	/**
	 * Ends onboarding. A sign-in to another app may have made the account meanwhile,
	 * under a guessed name.
	 */
	@Transactional
	public Account register(SignInMethod method, @Nullable String provenEmail, String name) {
		if (this.methods.wasUnlinked(method, provenEmail)) {
			throw new AccessDeniedException("The sign-in method was unlinked");
		}
		Optional<Account> existing = find(method, provenEmail);
		Account account = existing.orElseGet(() -> draft(provenEmail, name));
		Assert.state((existing.isPresent() || insert(account)) && this.methods.link(account.id(), method, provenEmail),
				"Another request has just made this account");
		this.jdbc.sql("update account set name = ? where id = ? and not disabled").params(name, account.id()).update();
		return byId(account.id()).orElseThrow();
	}

	public void setDisabled(String id, boolean disabled) {
		this.jdbc.sql("update account set disabled = ? where id = ?").params(disabled, id).update();
	}

	/** A new account that is not stored yet. */
	Account draft(@Nullable String provenEmail, String name) {
		return new Account(UUID.randomUUID().toString(), name, provenEmail,
				provenEmail != null && this.adminEmails.contains(provenEmail), false);
	}

	/** Answers false if another account has the address. */
	boolean insert(Account account) {
		try {
			this.jdbc.sql(
					"insert into account (id, name, email, admin, disabled) values (:id, :name, :email, :admin, :disabled)")
				.paramSource(account)
				.update();
			return true;
		}
		catch (DuplicateKeyException ex) {
			return false;
		}
	}

	Optional<Account> byMethod(SignInMethod method) {
		return this.jdbc.sql(
				"select a.* from account a join sign_in_method m on m.account_id = a.id where m.provider = ? and m.subject = ?")
			.params(method.provider(), method.subject())
			.query(Account.class)
			.optional();
	}

	private Optional<Account> byEmail(String email) {
		return this.jdbc.sql("select * from account where email = ?").param(email).query(Account.class).optional();
	}

}
