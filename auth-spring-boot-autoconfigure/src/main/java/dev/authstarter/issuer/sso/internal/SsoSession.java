package dev.authstarter.issuer.sso.internal;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.PreviousAuthentication;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * The stored SSO session: the latest authentication in one browser. See
 * {@link PreviousAuthentication} for the components that it shares.
 *
 * @param secretHash the keyed hash of the secret in the {@link SsoCookie}
 * @param identity a {@link StoredIdentity} as JSON
 * @param arrivedAt when the user signed in here, in epoch seconds; null unless the
 * upstream provider's {@code auth_time} was earlier
 */
record SsoSession(@JsonProperty("proof") String secretHash, String identity, String provider, Assurance assurance,
		Map<String, Assurance> factors, @JsonProperty("dues") Map<String, String> pendingChanges,
		@JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long arrivedAt) {

	static SsoSession of(PendingSignInState pending, String secretHash) {
		SessionRow draft = pending.draft();
		Map<String, String> pendingChanges = new HashMap<>(pending.pendingChanges());
		pendingChanges.remove(AuthenticationResult.RESET);
		return new SsoSession(secretHash, Objects.requireNonNull(draft.source().identity()),
				Objects.requireNonNull(draft.source().provider()), draft.assurance().withoutSecondFactors(),
				draft.assurance().hasSecondFactor() ? Map.of(draft.subject(), draft.assurance()) : Map.of(),
				pendingChanges, (draft.assurance().authTime() < draft.createdAt()) ? draft.createdAt() : null);
	}

	long startedAt() {
		return Objects.requireNonNullElse(this.arrivedAt, this.assurance.authTime());
	}

	/** Empty for a corrupt entry. */
	static Optional<SsoSession> parse(String text) {
		try {
			return Optional.ofNullable(Json.read(text, SsoSession.class))
				.filter((found) -> Stream
					.of(found.secretHash, found.identity, found.provider, found.assurance, found.factors,
							found.pendingChanges)
					.allMatch(Objects::nonNull));
		}
		catch (JacksonException ex) {
			return Optional.empty();
		}
	}

	static String identityDigest(StoredIdentity identity) {
		return Bytes.digest(Json.write(Arrays.asList(identity.provider(), identity.subject(), identity.tenant())));
	}

	String identityDigest() {
		return identityDigest(storedIdentity());
	}

	StoredIdentity storedIdentity() {
		return Json.read(this.identity, StoredIdentity.class);
	}

	/**
	 * Records that the session's subject has passed MFA. The {@code auth_time} stays the
	 * same.
	 */
	SsoSession withSecondFactorOf(SessionRow row, String newSecretHash) {
		Map<String, Assurance> more = new HashMap<>(this.factors);
		more.put(row.subject(), new Assurance(this.assurance.authTime(), row.assurance().amr()));
		return new SsoSession(newSecretHash, this.identity, this.provider, this.assurance, more, this.pendingChanges,
				this.arrivedAt);
	}

	SsoSession withPendingChanges(Map<String, String> changed) {
		return new SsoSession(this.secretHash, this.identity, this.provider, this.assurance, this.factors, changed,
				this.arrivedAt);
	}

	PreviousAuthentication toPreviousAuthentication(String browser) {
		return new PreviousAuthentication(storedIdentity(), this.provider, this.assurance, this.factors,
				this.pendingChanges, browser, identityDigest(), null);
	}

	@Override
	public String toString() {
		return "SsoSession[" + this.provider + "]";
	}

}
