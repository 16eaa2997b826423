package dev.authstarter.signin.internal.completion;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;

/**
 * An earlier sign-in in this browser, from which a new session may come with no proof.
 *
 * @param provider the one that the person used then
 * @param assurance when and how they signed in, as far as it counts for any subject
 * @param factors the same with the second factor, for each subject that passed one
 * @param pendingChanges see {@link AuthenticationResult#pendingChanges()}; never a reset
 * @param browser see {@link SessionRow.Source#browser()}
 * @param key names it to the {@link RememberedSignInHook}; empty if it is from elsewhere
 * @param sessionId the live session that it is from, if it is from one
 */
public record PreviousAuthentication(StoredIdentity identity, String provider, Assurance assurance,
		Map<String, Assurance> factors, Map<String, String> pendingChanges, @Nullable String browser, String key,
		@Nullable String sessionId) {

	/** The sign-in behind a live session, if its row has kept that. */
	public static Optional<PreviousAuthentication> of(SessionRow row) {
		return StoredIdentity.of(row)
			.filter((any) -> row.assurance().authTime() > 0)
			.map((identity) -> new PreviousAuthentication(identity,
					Objects.requireNonNullElse(row.source().provider(), identity.provider()),
					row.assurance().withoutSecondFactors(), Map.of(row.subject(), row.assurance()), Map.of(),
					row.source().browser(), "", row.id()));
	}

	Assurance assuranceFor(String subject) {
		return this.factors.getOrDefault(subject, this.assurance);
	}

	@Override
	public String toString() {
		return "Recollection[" + this.provider + "]";
	}

}
