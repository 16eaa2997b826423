package dev.authstarter.issuer.internal.sso;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.KeptIdentity;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * What tells whether a session belongs to whoever is signing in. The handler may give one
 * person a subject for each client, and one account may have several sign-in methods, so
 * any one match is enough: the identity, the proven address or the subject.
 *
 * @param subject null if it does not name an account, as when it is a hash of the record
 */
record PersonMatcher(KeptIdentity identity, @Nullable String subject) {

	boolean is(KeptIdentity other) {
		return digest().equals(RememberedSignIn.person(other)) || hasAddress(other.email());
	}

	boolean holds(SessionRow session) {
		SessionRow.Source source = session.source();
		return digest().equals(source.person()) || hasAddress(source.email())
				|| KeptIdentity.of(session).filter(this::is).isPresent()
				|| (session.subject().equals(this.subject) && !session.actsForAnotherSubject());
	}

	private String digest() {
		return RememberedSignIn.person(this.identity);
	}

	private boolean hasAddress(@Nullable String email) {
		return StringUtils.hasLength(email) && email.equals(this.identity.email());
	}

	@Override
	public String toString() {
		return "Person[" + this.identity.provider() + "]";
	}

}
