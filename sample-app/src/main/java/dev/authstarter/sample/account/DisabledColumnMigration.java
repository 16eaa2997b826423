package dev.authstarter.sample.account;

import dev.authstarter.account.Accounts;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.annotation.Profile;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Blocks the accounts that version 0.2.0 of this sample had disabled, and then drops its
 * column. It runs before the server accepts requests, and again if it was interrupted.
 */
@Component
@Profile("!client")
record DisabledColumnMigration(JdbcClient jdbc, Accounts accounts) implements SmartInitializingSingleton {

	@Override
	public void afterSingletonsInstantiated() {
		if (!this.jdbc
			.sql("select 1 from information_schema.columns where table_name = 'ACCOUNT' and column_name = 'DISABLED'")
			.query()
			.listOfRows()
			.isEmpty()) {
			this.jdbc.sql("select id from account where disabled")
				.query(String.class)
				.list()
				.forEach((id) -> this.accounts.block(id, "Disabled on the former admin page"));
			this.jdbc.sql("alter table account drop column disabled").update();
		}
	}

}
