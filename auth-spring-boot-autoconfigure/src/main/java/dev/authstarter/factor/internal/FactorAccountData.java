package dev.authstarter.factor.internal;

import java.util.LinkedHashMap;
import java.util.Locale;
import java.util.Map;

import dev.authstarter.account.internal.CredentialAccountData;
import dev.authstarter.factor.Factor;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.StoredCredentialProvider;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;

/** Exports and deletes a user's factors with their account. */
record FactorAccountData(DefaultFactors factors,
		ObjectProvider<ProviderRegistry> providers) implements CredentialAccountData, Ordered {

	/** Last, so that a failed deletion cannot leave an account without its MFA. */
	@Override
	public int getOrder() {
		return LOWEST_PRECEDENCE;
	}

	@Override
	public void delete(String subject) {
		this.factors.deleteAccount(subject, this::hasPassword);
	}

	@Override
	public void releaseAddress(String address) {
		this.factors.releaseAddress(address);
	}

	private boolean hasPassword(String address) {
		return this.providers.getObject()
			.all()
			.stream()
			.anyMatch((provider) -> provider instanceof StoredCredentialProvider passwords
					&& passwords.hasCredential(address));
	}

	@Override
	public Map<String, ?> export(String subject) {
		return Map.of("factors", this.factors.list(subject).stream().map(FactorAccountData::describe).toList());
	}

	private static Map<String, String> describe(Factor factor) {
		Map<String, String> fields = new LinkedHashMap<>();
		fields.put("kind", factor.kind().name().toLowerCase(Locale.ROOT));
		factor.name().ifPresent((name) -> fields.put("name", name));
		fields.put("createdAt", factor.createdAt().toString());
		factor.lastUsedAt().ifPresent((time) -> fields.put("lastUsedAt", time.toString()));
		return fields;
	}

}
