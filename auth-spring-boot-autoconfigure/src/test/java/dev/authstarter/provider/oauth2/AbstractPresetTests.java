package dev.authstarter.provider.oauth2;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;

import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.signin.Identity;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;

import static org.assertj.core.api.Assertions.assertThat;

/** A base for tests in which each preset has its own mock on one server. */
abstract class AbstractPresetTests extends ShopTests {

	final MockHttpServer server = new MockHttpServer();

	final TestClock clock = new TestClock();

	/** Resets the mock of this name to a standard server. */
	MockOAuth2Server site(String name) {
		return new MockOAuth2Server(this.server, name, this.clock);
	}

	@AfterAll
	void stopServer() {
		this.server.close();
	}

	@BeforeEach
	void forgetRequests() {
		this.server.requests.clear();
	}

	Identity identityFrom(MockOAuth2Server provider) {
		Answer answer = provider.signIn(this.app.visitor());
		assertThat(answer.location()).as(answer.toString()).startsWith(this.app.url("/"));
		assertThat(answer.visitor().cookies()).containsOnlyKeys("auth-token");
		assertThat(provider.last("/authorize").query()).containsEntry("redirect_uri",
				this.app.url("/auth/" + provider.name + "/callback"));
		Identity identity = this.shop.lastSignIn().identity();
		assertThat(identity.provider()).isEqualTo(provider.name);
		return identity;
	}

	/** Subject, email, name and picture, with a dash for what is missing. */
	static String summary(Identity identity) {
		return String.join(" | ", identity.subject(), identity.email().orElse("-"), identity.name().orElse("-"),
				identity.picture().orElse("-"));
	}

	String errorFrom(MockOAuth2Server provider) {
		Answer answer = provider.signIn(this.app.visitor());
		assertThat(answer.visitor().cookies()).doesNotContainKey("auth-token");
		return answer.error();
	}

	static Predicate<Map<String, String>> onlyScopes(String... known) {
		return (query) -> List.of(known).containsAll(List.of(query.getOrDefault("scope", "").split(" ")));
	}

}
