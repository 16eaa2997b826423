package dev.authstarter.session;

import dev.authstarter.support.TestApp;

/**
 * With lazy initialization, no guard may be left out because its bean was never created.
 */
class LazySessionGuardTests extends SingleSignOnGuardTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("spring.main.lazy-initialization=true");
	}

}
