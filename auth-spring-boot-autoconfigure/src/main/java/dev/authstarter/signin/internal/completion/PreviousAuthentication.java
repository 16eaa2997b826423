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
 * An earlier authentication in this browser, which single sign-on may reuse.
 *
 * @param provider the provider that was used
 * @param assurance when and how the user authenticated, without any second factor
 * @param factors the assurance with the second factor, for each subject that passed one
 * @param pendingChanges see {@link AuthenticationResult#pendingChanges()}; never a reset
 * @param browser see {@link SessionRow.Source#browser()}
 * @param key its key for the {@link RememberedSignInHook}; empty if it is not from there
 * @param sessionId the active session that it is taken from, if any
 */
public record PreviousAuthentication(StoredIdentity identity, String provider, Assurance assurance,
		Map<String, Assurance> factors, Map<String, String> pendingChanges, @Nullable String browser, String key,
		@Nullable String sessionId) {

	/** The authentication behind an active session, if its row has it. */
	public static Optional<PreviousAuthentication> of(SessionRow row) {
		if (row.assurance().authTime() <= 0) {
			return Optional.empty();
		}
		return StoredIdentity.of(row)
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
		return "PreviousAuthentication[" + this.provider + "]";
	}

}
