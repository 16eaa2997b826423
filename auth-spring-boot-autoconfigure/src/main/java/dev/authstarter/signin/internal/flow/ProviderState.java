package dev.authstarter.signin.internal.flow;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.internal.ProviderHandOff;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * The part of a flow that belongs to its current provider.
 *
 * @param provider null while the flow waits at the chooser
 * @param routed whether another provider handed it off, which also set the tenant and the
 * domains
 * @param values the provider's own values
 * @param interrupted the provider that the user left with the Back button, and may return
 * to with Forward
 */
@JsonInclude(JsonInclude.Include.NON_DEFAULT)
public record ProviderState(@Nullable String provider, @JsonSetter(nulls = Nulls.AS_EMPTY) boolean routed,
		@Nullable String tenant, @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<String> domains,
		@Nullable String expectedName, @Nullable String expectedValue,
		@JsonSetter(nulls = Nulls.AS_EMPTY) Map<String, String> values, @Nullable ProviderState interrupted) {

	static ProviderState of(@Nullable String provider) {
		return new ProviderState(provider, false, null, null, null, null, Map.of(), null);
	}

	public ProviderState after(ProviderHandOff handOff) {
		List<String> narrowed = (handOff.domains() == null) ? this.domains
				: handOff.domains()
					.stream()
					.filter((domain) -> this.domains == null || this.domains.contains(domain))
					.toList();
		return new ProviderState(handOff.provider(), true,
				(handOff.tenantName() != null) ? handOff.tenantName() : this.tenant, narrowed, null, null, Map.of(),
				null);
	}

	/** For a provider that belongs to one tenant, however the flow reached it. */
	public ProviderState withTenant(String own) {
		return new ProviderState(this.provider, this.routed, own, this.domains, this.expectedName, this.expectedValue,
				this.values, this.interrupted);
	}

	public ProviderState expecting(@Nullable String name, @Nullable String value) {
		return new ProviderState(this.provider, this.routed, this.tenant, this.domains, name, value, this.values, null);
	}

	/** A null value removes the key. */
	public ProviderState with(String key, @Nullable String value) {
		Map<String, String> changed = new LinkedHashMap<>(this.values);
		changed.compute(key, (same, old) -> value);
		return new ProviderState(this.provider, this.routed, this.tenant, this.domains, this.expectedName,
				this.expectedValue, Collections.unmodifiableMap(changed), this.interrupted);
	}

	ProviderState interrupting(@Nullable ProviderState left) {
		return new ProviderState(this.provider, this.routed, this.tenant, this.domains, this.expectedName,
				this.expectedValue, this.values, left);
	}

	public boolean awaitsCallback() {
		return this.expectedName != null;
	}

	/**
	 * When the visitor cancels, X's OAuth 1.0a brings the token back under another name.
	 */
	public boolean matchesCallback(HttpServletRequest request) {
		return this.expectedName != null
				&& (Bytes.constantTimeEquals(this.expectedValue, request.getParameter(this.expectedName))
						|| (this.expectedName.equals("oauth_token") && request.getParameter("oauth_verifier") == null
								&& Bytes.constantTimeEquals(this.expectedValue, request.getParameter("denied"))));
	}

	@Override
	public String toString() {
		return "ProviderState[" + this.provider + "]";
	}

}
