package dev.authstarter.issuer.sso.internal;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * What tells whether a session belongs to whoever is signing in. The handler may give one
 * person a subject for each client, and one account may have several sign-in methods, so
 * any one match is enough: the identity, the proven address or the subject.
 *
 * @param subject null if it does not name an account, as when it is a hash of the record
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
		return "Person[" + this.identity.provider() + "]";
	}

}
