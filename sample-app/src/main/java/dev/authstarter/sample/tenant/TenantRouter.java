package dev.authstarter.sample.tenant;

import java.util.Locale;
import java.util.Optional;

import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;

import org.springframework.context.annotation.Profile;
import org.springframework.stereotype.Component;

/**
 * Asks which company the visitor is with, and hands the flow to that company's server.
 */
@Component
@Profile("!client")
class TenantRouter implements Provider {

	private final Tenants tenants;

	TenantRouter(Tenants tenants) {
		this.tenants = tenants;
	}

	@Override
	public String name() {
		return "sso";
	}

	@Override
	public String displayName() {
		return "sso.choice";
	}

	@Override
	public Outcome authorize(Flow flow) {
		Optional<String> typed = flow.field("tenantID");
		Outcome.Page form = Outcome.page("sso").with("typed", typed.orElse(""));
		return typed.flatMap((id) -> this.tenants.byId(id.strip().toLowerCase(Locale.ROOT)))
			.<Outcome>map((tenant) -> Outcome.handTo(TenantServers.PREFIX + tenant.id()).tenant(tenant.id()))
			.orElse(typed.isPresent() ? form.error("unknown_tenant") : form);
	}

}
