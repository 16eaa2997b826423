package dev.authstarter.issuer;

import java.util.stream.Stream;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** An issuer with single sign-on and the clients {@code shop} and {@code blog}. */
abstract class AbstractSsoTests extends ShopTests {

	static final String CALLBACK = "http://localhost:3000/cb";

	final InterceptingStore store = new InterceptingStore();

	OAuthApp first;

	OAuthApp second;

	static TestApp.Builder issuer(Class<?>... more) {
		return OAuthApp.issuerApp(more)
			.properties("auth.issuer.single-sign-on=true", "auth.keys.algorithm=ES256", "auth.keys.rotate-every=9000d",
					"auth.issuer.clients.shop.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.blog.redirect-uris=" + CALLBACK);
	}

	@BeforeEach
	void nameClients() {
		this.first = new OAuthApp(this.app, "shop", CALLBACK, "");
		this.second = new OAuthApp(this.app, "blog", CALLBACK, "");
	}

	/** The issuer's first answer to a request that names no provider. */
	static Answer ask(Visitor browser, OAuthApp client, String... changes) {
		return browser
			.get(client.authorizeUrl(Stream.concat(Stream.of("provider", "", "scope", "openid"), Stream.of(changes))
				.toArray(String[]::new)));
	}

	/** Signs in again, and returns the tokens. */
	static JsonNode signIn(Visitor browser, OAuthApp client, String... changes) {
		return tokens(client,
				ask(browser, client,
						Stream.concat(Stream.of("prompt", "login"), Stream.of(changes)).toArray(String[]::new))
					.click("[data-provider=instant]"));
	}

	static JsonNode tokens(OAuthApp client, Answer back) {
		assertThat(back.location()).as("%s", back).startsWith(CALLBACK).contains("code=");
		Answer response = client.exchange(Answer.query(back.location()).get("code"));
		assertThat(response.status()).as(response.body()).isEqualTo(200);
		return response.json();
	}

	static String idToken(JsonNode tokens) {
		return tokens.required("id_token").asString();
	}

	static JsonNode idClaims(JsonNode tokens) {
		return OAuthApp.claims(idToken(tokens));
	}

	/** What the client is told: an error, or {@code code}. */
	static String outcome(Answer back) {
		assertThat(back.location()).as("%s", back).startsWith(CALLBACK);
		return Answer.query(back.location()).getOrDefault("error", "code");
	}

	String silently(Visitor browser) {
		return outcome(ask(browser, this.second, "prompt", "none"));
	}

	boolean isLive(JsonNode tokens) {
		return this.first.userInfo(OAuthApp.access(tokens)).status() == 200;
	}

	void failNext(String call) {
		this.store.before(call, () -> {
			throw new StoreUnavailableException("The test asked for it", null);
		});
	}

}
