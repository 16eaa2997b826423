package dev.authstarter.signin.internal.completion;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.session.Session;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.internal.StoredIdentity;
import jakarta.servlet.http.HttpServletRequest;

/** What the application's handlers are told of a sign-in. */
record AuthenticatedSignIn(Identity identity, Map<String, String> parameters, Optional<String> tenant,
		Optional<String> clientId, HttpServletRequest request, Optional<Session<?>> startedBy,
		Optional<String> passkeySubject, boolean remembered, boolean machine) implements SignIn {

	AuthenticatedSignIn withoutClaims() {
		return new AuthenticatedSignIn(
				this.identity.toBuilder().claims(StoredIdentity.essentialClaims(this.identity)).build(),
				this.parameters, this.tenant, this.clientId, this.request, this.startedBy, this.passkeySubject,
				this.remembered, this.machine);
	}

	@Override
	public String toString() {
		return "SignIn[" + this.identity + "]";
	}

}
