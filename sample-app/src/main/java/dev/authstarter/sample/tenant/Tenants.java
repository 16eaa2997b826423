package dev.authstarter.sample.tenant;

import java.util.Optional;

import org.springframework.jdbc.core.simple.JdbcClient;
import org.springframework.stereotype.Repository;

/** The tenant table. */
@Repository
public class Tenants {

	private final JdbcClient jdbc;

	Tenants(JdbcClient jdbc) {
		this.jdbc = jdbc;
	}

	public void save(Tenant tenant) {
		this.jdbc.sql("merge into tenant key (id) values (:id, :domain, :issuer, :clientId, :clientSecret)")
			.paramSource(tenant)
			.update();
	}

	Optional<Tenant> byId(String id) {
		return this.jdbc.sql("select * from tenant where id = ?").param(id).query(Tenant.class).optional();
	}

}
