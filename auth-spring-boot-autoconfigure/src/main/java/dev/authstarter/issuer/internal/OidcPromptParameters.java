package dev.authstarter.issuer.internal;

import java.time.Instant;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * The parameters by which a client controls the sign-in (OpenID Connect Core §3.1.2.1).
 *
 * @param maxAge in seconds
 * @param provider the only provider that the client accepts
 */
public record OidcPromptParameters(List<String> prompts, @Nullable Long maxAge, @Nullable String loginHint,
		@Nullable String provider) {

	public static OidcPromptParameters of(OAuthParameters parameters, HttpServletRequest request) {
		Optional<String> maxAge = parameters.get("max_age");
		if (maxAge.filter((seconds) -> !seconds.matches("\\d{1,18}")).isPresent()) {
			throw OAuthException.invalidRequest("max_age must be a whole number of seconds");
		}
		return new OidcPromptParameters(parameters.spaceDelimited("prompt"), maxAge.map(Long::valueOf).orElse(null),
				Requests.address(request, "login_hint").map(String::strip).orElse(null),
				Requests.field(request, "provider").orElse(null));
	}

	public boolean isSilent() {
		return this.prompts.contains("none");
	}

	boolean forcesLogin() {
		return this.prompts.contains("login") || Long.valueOf(0).equals(this.maxAge);
	}

	/** Whether the user must confirm the account, even if signed in. */
	public boolean requiresConfirmation() {
		return this.prompts.contains("select_account") || this.prompts.contains("consent");
	}

	public Grant applyTo(Grant grant) {
		return grant.with(Grant.MAX_AGE, this.maxAge).with(Grant.FORCE_LOGIN, forcesLogin());
	}

	public Map<String, String> providerParameters(Map<String, String> given) {
		Map<String, String> extra = new LinkedHashMap<>(given);
		extra.remove("id_token_hint");
		if (forcesLogin() && !isSilent() && !this.prompts.contains("login")) {
			extra.put("prompt", String.join(" ", Stream.concat(Stream.of("login"), this.prompts.stream()).toList()));
		}
		return extra;
	}

	public boolean accepts(PreviousAuthentication previous, Instant now) {
		return !forcesLogin() && isRecent(previous, this.maxAge, now) && matchesLoginHint(previous.identity())
				&& (this.provider == null || this.provider.equals(previous.provider())
						|| this.provider.equals(previous.identity().provider()));
	}

	public static boolean isRecent(PreviousAuthentication previous, @Nullable Long maxAge, Instant now) {
		return maxAge == null || now.getEpochSecond() - previous.assurance().authTime() <= maxAge;
	}

	/**
	 * A hint that is no email address or phone number cannot be compared, so it matches.
	 */
	private boolean matchesLoginHint(StoredIdentity identity) {
		String hint = Objects.toString(this.loginHint, "");
		if (!hint.contains("@") && !hint.startsWith("+")) {
			return true;
		}
		return (hint.contains("@") ? Address.email(hint) : Address.phone(hint, null))
			.map((address) -> Arrays.asList(identity.email(), identity.phone(), identity.subject())
				.contains(address.value()))
			.orElse(true);
	}

}
