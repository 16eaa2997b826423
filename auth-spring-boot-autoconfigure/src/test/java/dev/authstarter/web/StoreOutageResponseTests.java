package dev.authstarter.web;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class StoreOutageResponseTests extends ShopTests {

	private final InterceptingStore store = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(Shop.app());
	}

	@ParameterizedTest
	@ValueSource(strings = { "/auth/session", "/auth", "/orders" })
	void sessionThatCannotBeCheckedIsNotTreatedAsAbsent(String path) {
		Visitor browser = withCookie(sessions().create(User.of("ada@example.com")));
		this.store.before("get session", () -> {
			throw new StoreUnavailableException("The store is away", null);
		});

		assertThat(browser.get(path).status()).isEqualTo(503);
	}

}
