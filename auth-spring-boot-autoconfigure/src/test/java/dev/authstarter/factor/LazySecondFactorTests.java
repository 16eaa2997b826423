package dev.authstarter.factor;

import dev.authstarter.support.TestApp;

/** No guard may depend on a bean that nothing asks for. */
class LazySecondFactorTests extends SecondFactorTests {

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("spring.main.lazy-initialization=true");
	}

}
