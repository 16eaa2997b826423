package dev.authstarter.issuer.sso.internal;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Decides whether a session belongs to the user who is signing in. The handler may give
 * one user a different subject for each client, and one account may have several sign-in
 * methods, so a match of the identity, the verified email or the subject is enough.
 *
 * @param subject null if the subject does not identify an account, as when it is a hash
 * of the session record
 */
record SameUserMatcher(StoredIdentity identity, @Nullable String subject) {

	boolean matchesIdentity(StoredIdentity other) {
		return digest().equals(SsoSession.identityDigest(other)) || matchesEmail(other.email());
	}

	boolean matchesSession(SessionRow session) {
		SessionRow.Source source = session.source();
		return digest().equals(source.person()) || matchesEmail(source.email())
				|| StoredIdentity.of(session).filter(this::matchesIdentity).isPresent()
				|| (session.subject().equals(this.subject) && !session.actsForAnotherSubject());
	}

	private String digest() {
		return SsoSession.identityDigest(this.identity);
	}

	private boolean matchesEmail(@Nullable String email) {
		return StringUtils.hasLength(email) && email.equals(this.identity.email());
	}

	@Override
	public String toString() {
		return "SameUserMatcher[" + this.identity.provider() + "]";
	}

}
