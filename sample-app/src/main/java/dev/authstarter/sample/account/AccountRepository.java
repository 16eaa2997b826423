package dev.authstarter.sample.account;

import java.util.Arrays;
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
public class AccountRepository {

	private final JdbcClient jdbc;

	private final SignInMethods methods;

	private final List<String> adminEmails;

	AccountRepository(JdbcClient jdbc, SignInMethods methods,
			@Value("${sample.admin-emails:}") List<String> adminEmails) {
		this.jdbc = jdbc;
		this.methods = methods;
		this.adminEmails = adminEmails;
	}

	/** Finds the accounts whose name or address contains the text, in any case. */
	List<Account> search(String text, int limit) {
		return this.jdbc.sql("""
				select * from account where locate(lower(:text), lower(name)) > 0 or locate(lower(:text), email) > 0
				order by name limit :limit""").param("text", text).param("limit", limit).query(Account.class).list();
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
		this.jdbc.sql("update account set name = ? where id = ?").params(name, account.id()).update();
		return byId(account.id()).orElseThrow();
	}

	/** Changes nothing if the old address is only that of a linked sign-in method. */
	void changeEmail(String id, String oldEmail, @Nullable String newEmail) {
		this.jdbc.sql("update account set email = ? where id = ? and email = ?")
			.params(Arrays.asList(newEmail, id, oldEmail))
			.update();
	}

	void delete(String id) {
		this.jdbc.sql("delete from account where id = ?").param(id).update();
	}

	/** A new account that is not stored yet. */
	Account draft(@Nullable String provenEmail, String name) {
		return new Account(UUID.randomUUID().toString(), name, provenEmail,
				provenEmail != null && this.adminEmails.contains(provenEmail));
	}

	/** Answers false if another account has the address. */
	boolean insert(Account account) {
		try {
			this.jdbc.sql("insert into account (id, name, email, admin) values (:id, :name, :email, :admin)")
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

	Optional<Account> byEmail(String email) {
		return this.jdbc.sql("select * from account where email = ?").param(email).query(Account.class).optional();
	}

}
