package dev.authstarter.internal.http;

import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiFunction;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Behind a proxy that names its client in {@code Forwarded} (RFC 7239). */
class ForwardedTests extends ShopTests {

	private final AtomicInteger addresses = new AtomicInteger();

	@Override
	protected TestApp.Builder configure() {
		return limited().properties("server.request.header.forwarded.strategy=framework",
				"server.request.header.forwarded.naming=rfc-7239");
	}

	private static TestApp.Builder limited() {
		return Shop.app()
			.properties("auth.limits.requests-per-ip=1", "auth.issuer.enabled=true", "auth.keys.algorithm=ES256",
					"auth.issuer.clients.api.secret=api-secret");
	}

	private int send(TestApp target, String forwarded, String forwardedFor) {
		Visitor.Call call = target.visitor().request("POST", "/auth/link/authorize").header("Forwarded", forwarded);
		return ((forwardedFor != null) ? call.header("X-Forwarded-For", forwardedFor) : call)
			.form("email", "user" + this.addresses.incrementAndGet() + "@example.com")
			.send()
			.status();
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			for=203.0.113.8                  | For="203.0.113.8:4711";proto=https
			for=203.0.113.8                  | for=198.51.100.1, by=203.0.113.1;for=203.0.113.8
			for=203.0.113.8                  | for=127.0.0.1, for=203.0.113.8
			for=203.0.113.8                  | for=198.51.100.1;x="open, for=203.0.113.8
			for="[2001:db8::1]:4711"         | for="[2001:db8::2]"
			for=unknown                      | for=_hidden
			""")
	void proxysOwnEntryIsCounted(String first, String sameNetwork) {
		assertThat(send(this.app, first, null)).isLessThan(400);
		assertThat(send(this.app, sameNetwork, null)).isEqualTo(429);
		assertThat(send(this.app, "for=203.0.113.9", null)).isLessThan(400);
	}

	@Test
	void forgedSecondHeaderDoesNotBypassRateLimits() {
		assertThat(send(this.app, "for=203.0.113.8", "198.51.100.1")).isLessThan(400);
		assertThat(send(this.app, "for=203.0.113.8", "198.51.100.2")).isEqualTo(429);
	}

	@ParameterizedTest
	@ValueSource(strings = { "none", "framework", "native" })
	void headerIsUsedOnlyIfTrustedAndNeverOverridesTheProxys(String strategy) {
		try (TestApp other = limited().properties("server.forward-headers-strategy=" + strategy).start()) {
			assertThat(send(other, "for=198.51.100.1", "203.0.113.8")).isLessThan(400);
			assertThat(send(other, "for=198.51.100.2", "203.0.113.8")).isEqualTo(429);
			send(other, "for=198.51.100.3", null);
			assertThat(send(other, "for=198.51.100.4", null) == 429).isEqualTo(!strategy.equals("framework"));
		}
	}

	@Test
	void spoofingAnAuthenticatedCallerDoesNotBypassRateLimits() {
		BiFunction<String, String, Integer> ask = (forwarded, secret) -> this.ada.request("POST", "/auth/introspect")
			.header("Forwarded", forwarded)
			.form("token", "unknown", "client_id", "api", "client_secret", secret)
			.send()
			.status();
		assertThat(ask.apply("for=203.0.113.66", "guess")).isEqualTo(401);
		assertThat(ask.apply("for=203.0.113.8", "api-secret")).isEqualTo(200);
		assertThat(ask.apply("for=203.0.113.8, for=203.0.113.66", "guess")).isEqualTo(429);
	}

}
