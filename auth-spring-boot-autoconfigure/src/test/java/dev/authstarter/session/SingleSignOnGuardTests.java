package dev.authstarter.session;

import java.util.stream.Stream;

import dev.authstarter.support.TestApp;

/** The same guards with single sign-on, which adds operations and affects the others. */
class SingleSignOnGuardTests extends SessionGuardTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("auth.issuer.single-sign-on=true",
				"auth.issuer.clients.api.redirect-uris=http://localhost:3000/cb");
	}

	@Override
	Stream<SessionOperation> all() {
		return Stream.of(SessionOperation.values());
	}

}
