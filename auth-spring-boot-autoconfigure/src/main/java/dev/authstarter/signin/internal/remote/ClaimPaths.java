package dev.authstarter.signin.internal.remote;

import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.Identity;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Maps a provider's profile to an identity. A path is a key, or keys and indexes as in
 * {@code data[0].id}. Of several paths, the first with a value is used.
 *
 * @param trustEmail true if an email is verified when the profile has no flag, false if
 * it never is
 */
public record ClaimPaths(List<String> subject, String email, @Nullable String emailVerified,
		@Nullable Boolean trustEmail, List<String> name, List<String> picture) {

	public static final ClaimPaths OPENID = new ClaimPaths(List.of("sub"), "email", "email_verified", null,
			List.of("name", "preferred_username"), List.of("picture"));

	/** The usual names among providers that follow no standard. */
	public static final ClaimPaths COMMON = OPENID.withSubject("sub", "id", "user_id");

	public ClaimPaths withSubject(String... paths) {
		return new ClaimPaths(List.of(paths), this.email, this.emailVerified, this.trustEmail, this.name, this.picture);
	}

	public ClaimPaths withEmail(String path, @Nullable String verifiedPath, @Nullable Boolean trust) {
		return new ClaimPaths(this.subject, path, verifiedPath, trust, this.name, this.picture);
	}

	public ClaimPaths withName(String... paths) {
		return new ClaimPaths(this.subject, this.email, this.emailVerified, this.trustEmail, List.of(paths),
				this.picture);
	}

	public ClaimPaths withPicture(String... paths) {
		return new ClaimPaths(this.subject, this.email, this.emailVerified, this.trustEmail, this.name, List.of(paths));
	}

	public String subject(Map<String, Object> profile) {
		return first(profile, this.subject).orElseThrow(() -> ProviderHttp
			.failure("The user profile has no subject at %s (see claims.subject). Its fields are %s"
				.formatted(this.subject, profile.keySet())));
	}

	/**
	 * The subject of a provider that has no profile endpoint. If the token response names
	 * none, it is random, so that two users never share an account.
	 */
	public String subjectOrRandom(Map<String, Object> tokenResponse) {
		return this.subject.equals(COMMON.subject)
				? first(tokenResponse, this.subject).orElseGet(() -> "anonymous-" + Bytes.randomText(18))
				: subject(tokenResponse);
	}

	public Identity.Builder identity(String subject, Map<String, Object> profile) {
		return Identity.withSubject(subject)
			.provenEmail(provenEmail(profile).orElse(null))
			.name(first(profile, this.name).orElse(null))
			.picture(first(profile, this.picture).filter((url) -> url.matches("(?i)https?://\\S+")).orElse(null))
			.claims(profile);
	}

	public Optional<String> provenEmail(Map<String, Object> profile) {
		boolean proven = !Boolean.FALSE.equals(this.trustEmail)
				&& flag(profile).map((flag) -> flag.equalsIgnoreCase("true") || flag.equals("1"))
					.orElse(Boolean.TRUE.equals(this.trustEmail));
		return proven ? text(profile, this.email) : Optional.empty();
	}

	/** Whether the profile is enough to decide if there is a verified email. */
	public boolean isEmailConclusive(Map<String, Object> profile) {
		return Boolean.FALSE.equals(this.trustEmail) || (text(profile, this.email).isPresent()
				&& (this.trustEmail != null || this.emailVerified == null || flag(profile).isPresent()));
	}

	public boolean hasSubject(Map<String, Object> profile) {
		return first(profile, this.subject).isPresent();
	}

	public boolean isIncomplete(Map<String, Object> profile) {
		return text(profile, this.email).isEmpty() || flag(profile).isEmpty()
				|| text(profile, this.name.get(0)).isEmpty() || !hasSubject(profile);
	}

	private Optional<String> flag(Map<String, Object> profile) {
		return Optional.ofNullable(this.emailVerified).flatMap((path) -> find(profile, path)).map(String::valueOf);
	}

	private static Optional<String> first(Map<String, Object> profile, List<String> paths) {
		return paths.stream().flatMap((path) -> text(profile, path).stream()).findFirst();
	}

	/**
	 * Reads a string or an integer. A boolean or an object could be the same for many
	 * users.
	 */
	public static Optional<String> text(Map<String, Object> profile, String path) {
		return find(profile, path)
			.filter((value) -> value instanceof String || value instanceof Integer || value instanceof Long
					|| value instanceof BigInteger)
			.map(String::valueOf)
			.filter(StringUtils::hasText);
	}

	public static Optional<Object> find(Map<String, Object> profile, String path) {
		// Some keys are URLs, dots included.
		if (profile.containsKey(path)) {
			return Optional.ofNullable(profile.get(path));
		}
		Object value = profile;
		for (String step : StringUtils.tokenizeToStringArray(path, ".[]")) {
			if (value instanceof List<?> list && step.matches("\\d{1,4}") && Integer.parseInt(step) < list.size()) {
				value = list.get(Integer.parseInt(step));
			}
			else {
				value = (value instanceof Map<?, ?> map) ? map.get(step) : null;
			}
		}
		return Optional.ofNullable(value);
	}

	/**
	 * A token response without its credentials, so that the claims are safe to store or
	 * log.
	 */
	public static Map<String, Object> withoutTokens(Map<?, ?> tokenResponse) {
		Map<String, Object> rest = new LinkedHashMap<>();
		tokenResponse.forEach((key, value) -> {
			if (!String.valueOf(key).matches("(?i).*(token|secret|session_handle)")) {
				rest.put(String.valueOf(key), (value instanceof Map<?, ?> inner) ? withoutTokens(inner) : value);
			}
		});
		return rest;
	}

}
