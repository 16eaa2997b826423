package dev.authstarter.sample.account;

import java.util.List;
import java.util.Optional;
import java.util.UUID;

import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.jdbc.core.simple.JdbcClient;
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

	/** A method that is new to us joins the account that has its proven address. */
	public Optional<Account> find(SignInMethod method, @Nullable String provenEmail) {
		return byMethod(method).or(() -> Optional.ofNullable(provenEmail)
			.filter((any) -> !this.methods.wasUnlinked(method))
			.flatMap(this::byEmail)
			.filter((account) -> this.methods.link(account.id(), method)));
	}

	@Transactional
	public Account findOrCreate(SignInMethod method, @Nullable String provenEmail, String name) {
		return find(method, provenEmail).orElseGet(() -> create(method, provenEmail, name));
	}

	public void setDisabled(String id, boolean disabled) {
		this.jdbc.sql("update account set disabled = ? where id = ?").params(disabled, id).update();
	}

	private Account create(SignInMethod method, @Nullable String provenEmail, String name) {
		Account account = new Account(UUID.randomUUID().toString(), name, provenEmail,
				provenEmail != null && this.adminEmails.contains(provenEmail), false);
		this.jdbc.sql(
				"insert into account (id, name, email, admin, disabled) values (:id, :name, :email, :admin, :disabled)")
			.paramSource(account)
			.update();
		Assert.state(this.methods.link(account.id(), method), "Another request has just made this account");
		return account;
	}

	private Optional<Account> byMethod(SignInMethod method) {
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
