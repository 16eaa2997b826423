package dev.authstarter.session;

import dev.authstarter.support.TestApp;

/** No guard may depend on a bean that nothing asks for. */
class LazySessionGuardTests extends SingleSignOnGuardTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("spring.main.lazy-initialization=true");
	}

}
