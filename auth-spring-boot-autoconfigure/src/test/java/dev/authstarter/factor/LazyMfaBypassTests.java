package dev.authstarter.factor;

import dev.authstarter.support.TestApp;

/** Every guard must hold under lazy initialization. */
class LazyMfaBypassTests extends MfaBypassTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("spring.main.lazy-initialization=true");
	}

}
