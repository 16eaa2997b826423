package dev.authstarter.sample.account;

import java.util.List;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.context.annotation.Profile;
import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Component;

/**
 * Turns the tenants of version 0.2.0 of this sample into connections, and then drops
 * their table. It runs before the server accepts requests, and again while a tenant is
 * left.
 */
@Component
@Profile("!client")
record TenantTableMigration(JdbcClient jdbc, Connections connections) implements SmartInitializingSingleton {

	private static final Log logger = LogFactory.getLog(TenantTableMigration.class);

	@Override
	public void afterSingletonsInstantiated() {
		if (this.jdbc.sql("select 1 from information_schema.tables where table_name = 'TENANT'")
			.query()
			.listOfRows()
			.isEmpty()) {
			return;
		}
		this.jdbc.sql("select * from tenant").query(Tenant.class).list().forEach(this::migrate);
		if (this.jdbc.sql("select id from tenant").query().listOfRows().isEmpty()) {
			this.jdbc.sql("drop table tenant").update();
		}
	}

	private void migrate(Tenant tenant) {
		try {
			if (this.connections.find(tenant.id()).isEmpty()) {
				this.connections.save(Connection.withId(tenant.id())
					.domains(List.of(tenant.domain()))
					.oidc(new Connection.Oidc(tenant.issuer(), tenant.clientId(), tenant.clientSecret()))
					.build());
			}
			this.jdbc.sql("update sign_in_method set provider = ? where provider = ?")
				.params(Connection.PROVIDER_PREFIX + tenant.id(), "sso-" + tenant.id())
				.update();
			this.jdbc.sql("delete from tenant where id = ?").param(tenant.id()).update();
		}
		catch (IllegalArgumentException ex) {
			logger.warn("The tenant '%s' stays in its table: %s".formatted(tenant.id(), ex.getMessage()));
		}
	}

	record Tenant(String id, String domain, String issuer, String clientId, String clientSecret) {
	}

}
