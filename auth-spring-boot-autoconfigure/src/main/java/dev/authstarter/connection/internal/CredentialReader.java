package dev.authstarter.connection.internal;

import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.function.Supplier;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.verification.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionTokenClaims;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.token.internal.ResourceTokens;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Reads a request's {@link Credential}, in a form that can be checked after the request.
 *
 * @param hasRows whether this application stores the sessions
 */
record CredentialReader(CookieSessions cookies, SessionVerifier verifier,
		Supplier<ResourceTokenVerifier> resourceTokens, boolean hasRows, Clock clock) {

	/** Empty for a request without a session. */
	Optional<Credential> read(HttpServletRequest request) {
		RequestSession found = RequestSession.of(request).orElse(RequestSession.ABSENT);
		VerifiedSession<?> session = found.session();
		if (session == null) {
			return Optional.empty();
		}
		List<String> tokens = found.bearer() ? Requests.bearerToken(request).stream().toList()
				: this.cookies.tokens(request);
		// There is no token if this request created the session, or in a mock request.
		BooleanSupplier accepted = tokens.stream()
			.flatMap((token) -> checkOf(token, session).stream())
			.findFirst()
			.orElse(() -> true);
		return Optional.of(new Credential(session, found.bearer(), accepted));
	}

	private Optional<BooleanSupplier> checkOf(String token, VerifiedSession<?> session) {
		if (ResourceTokens.hasResourceTokenType(token)) {
			return this.hasRows ? Optional.empty() : introspectionOf(token);
		}
		return this.verifier.cookieClaims(token)
			.filter((claims) -> claims.sessionId().equals(session.id()))
			.map((claims) -> () -> isAccepted(token, claims));
	}

	/**
	 * Beside a row, only the signing key matters: it may be withdrawn. Once the token has
	 * expired, its key may also just have been retired.
	 */
	private boolean isAccepted(String token, SessionTokenClaims claims) {
		if (!this.hasRows) {
			return this.verifier.introspect(token).isPresent();
		}
		return this.clock.instant().getEpochSecond() >= claims.expiresAt()
				|| this.verifier.cookieClaims(token).isPresent();
	}

	private Optional<BooleanSupplier> introspectionOf(String token) {
		return this.verifier.verifySignature(token, (claims) -> claims.audiences().stream().findFirst())
			.map((resource) -> () -> this.resourceTokens.get().verify(token, resource).isPresent());
	}

}
