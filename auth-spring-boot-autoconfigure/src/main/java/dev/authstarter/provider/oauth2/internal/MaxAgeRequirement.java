package dev.authstarter.provider.oauth2.internal;

import java.time.Duration;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;

import dev.authstarter.signin.Flow;
import org.jspecify.annotations.Nullable;

/**
 * How recently the user must have authenticated at the provider, as asked by an OAuth
 * client, a step-up, a re-authentication or a device approval.
 * @param maxAge in seconds; zero for a new authentication, and null for no limit
 */
public record MaxAgeRequirement(@Nullable Long maxAge) {

	public static final String MAX_AGE = "max_age";

	static MaxAgeRequirement of(Flow flow) {
		return new MaxAgeRequirement(flow.maxAge().map(Duration::toSeconds).orElse(null));
	}

	public boolean requiresReauthentication() {
		return this.maxAge != null && this.maxAge == 0;
	}

	/** Whether an earlier authentication is accepted, up to some age. */
	public boolean limitsAge() {
		return this.maxAge != null && this.maxAge > 0;
	}

	/**
	 * The requested prompt, or {@code login} if that is needed to force authentication.
	 */
	public String prompt(String requested) {
		return (requiresReauthentication() && (requested.isBlank() || requested.equals("none"))) ? "login" : requested;
	}

	/**
	 * Sets {@code max_age} to the shortest value from the flow and the settings. It is
	 * sent with {@code prompt=login} too, since only {@code max_age} obliges a provider
	 * to report {@code auth_time} (OpenID Connect Core §3.1.2.1).
	 */
	public void addMaxAge(AuthorizationUrl url, Map<String, String> query) {
		Long seconds = shortest(Objects.toString(this.maxAge, null), query.get(MAX_AGE), url.value(MAX_AGE));
		if (seconds != null) {
			query.put(MAX_AGE, seconds.toString());
		}
	}

	private static @Nullable Long shortest(@Nullable String... seconds) {
		return Arrays.stream(seconds)
			.filter((text) -> text != null && text.matches("\\d{1,18}"))
			.map(Long::valueOf)
			.min(Comparator.naturalOrder())
			.orElse(null);
	}

}
