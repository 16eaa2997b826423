package dev.authstarter.signin.internal;

import java.util.Collection;
import java.util.List;

import dev.authstarter.signin.Outcome;
import org.jspecify.annotations.Nullable;

/**
 * A hand-off to another provider. Null domains allow any address; an empty list allows
 * none.
 */
public record ProviderHandOff(String provider, @Nullable String tenantName,
		@Nullable List<String> domains) implements Outcome.HandOff {

	@Override
	public HandOff tenant(String tenant) {
		return new ProviderHandOff(this.provider, tenant, this.domains);
	}

	@Override
	public HandOff emailDomains(Collection<String> domains) {
		return new ProviderHandOff(this.provider, this.tenantName, List.copyOf(domains));
	}

}
