package dev.authstarter.signin.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * An identity as it is stored with its session or passkey, without its tokens.
 *
 * @param factorRequired whether the handler required a second factor
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StoredIdentity(String provider, String subject, @Nullable String email, @Nullable String phone,
		@Nullable String name, @Nullable String picture, Map<String, Object> claims, @Nullable String tenant,
		boolean factorRequired) {

	/**
	 * A claim that is always stored, in which a provider keeps a short value for
	 * {@link ConfiguredProvider#isCurrent}.
	 */
	public static final String STATE_CLAIM = "auth_state";

	private static final Log logger = LogFactory.getLog(StoredIdentity.class);

	private static final int MAX_CLAIMS = 8192;

	private static final int MAX_ESSENTIAL_CLAIM = 256;

	public static StoredIdentity of(Identity identity, @Nullable String tenant, boolean factorRequired) {
		return new StoredIdentity(identity.provider(), identity.subject(), identity.email().orElse(null),
				identity.phone().orElse(null), identity.name().orElse(null), identity.picture().orElse(null),
				storableClaims(identity), tenant, factorRequired);
	}

	public static Optional<StoredIdentity> of(SessionRow row) {
		return Optional.ofNullable(row.source().identity()).map((json) -> Json.read(json, StoredIdentity.class));
	}

	/**
	 * The user name, if a {@link UserStoreProvider} authenticated the session. Empty
	 * after {@code replace} into another subject, whose name it is not.
	 */
	public static Optional<String> usernameOf(SessionRow row) {
		SessionRow.Ancestry from = row.ancestry();
		return of(row).filter((identity) -> from == null || from.subject().equals(row.subject()))
			.filter((identity) -> UserStoreProvider.hasUsername(identity.claims()))
			.map(StoredIdentity::name);
	}

	private static Map<String, Object> storableClaims(Identity identity) {
		Optional<Map<String, Object>> claims;
		try {
			claims = Optional.of(Json.write(identity.claims()))
				.filter((json) -> json.length() <= MAX_CLAIMS)
				.flatMap(Json::readObject);
		}
		catch (JacksonException ex) {
			claims = Optional.empty();
		}
		return claims.orElseGet(() -> {
			logger.warn(("The claims from provider '%s' were not stored, so they are unavailable after the sign-in. "
					+ "They must be serialisable as JSON of at most %d characters")
				.formatted(identity.provider(), MAX_CLAIMS));
			return essentialClaims(identity);
		});
	}

	/** The claims that are stored even where the others are not. */
	public static Map<String, Object> essentialClaims(Identity identity) {
		Map<String, Object> essential = new LinkedHashMap<>();
		for (String name : List.of(UserStoreProvider.STORE_CLAIM, STATE_CLAIM)) {
			if (identity.claims().get(name) instanceof String value && value.length() <= MAX_ESSENTIAL_CLAIM) {
				essential.put(name, value);
			}
		}
		return essential;
	}

	/** The name by which the user recognises the account. */
	public String label() {
		return Stream.of(this.email, this.phone, this.name).filter(Objects::nonNull).findFirst().orElse(this.subject);
	}

	/**
	 * The identity for rules that run after the sign-in, which cannot rely on the raw
	 * claims.
	 */
	public Identity toIdentityWithoutClaims() {
		return toIdentity().toBuilder().claims(Map.of()).build();
	}

	/**
	 * This identity after its account has moved to another email address.
	 * @param isSubject whether its provider knows users by their address
	 */
	public StoredIdentity withEmail(String changed, boolean isSubject) {
		Map<String, Object> newClaims = new LinkedHashMap<>(this.claims);
		newClaims.replace("email", changed);
		return new StoredIdentity(this.provider, isSubject ? changed : this.subject, changed, this.phone, this.name,
				this.picture, newClaims, this.tenant, this.factorRequired);
	}

	public Identity toIdentity() {
		return Identity.withSubject(this.subject)
			.provider(this.provider)
			.provenEmail(this.email)
			.provenPhone(this.phone)
			.name(this.name)
			.picture(this.picture)
			.claims(this.claims)
			.build();
	}

	@Override
	public String toString() {
		return "StoredIdentity[" + this.provider + "]";
	}

}
