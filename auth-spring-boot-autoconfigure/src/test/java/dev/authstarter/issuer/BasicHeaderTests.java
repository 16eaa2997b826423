package dev.authstarter.issuer;

import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** A client's id and secret, as libraries and command lines really send them. */
class BasicHeaderTests extends ShopTests {

	private static final Map<String, String> SECRETS = Map.of("job", "a+b/c==", "percent", "100%", "escape", "a%41b",
			"umlaut", "p\u00e4ss w\u00f6rd", "colon", "a:b:", "ci+cd", "x+y");

	private static final String FORM = "application/x-www-form-urlencoded";

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.issuer.enabled=true", "auth.keys.algorithm=ES256", "auth.limits.requests-per-ip=4")
			.bean(ClientResolver.class, (id) -> Optional.ofNullable(SECRETS.get(id))
				.map((secret) -> ListedClient.withId(id).secret(secret).grants(List.of("client_credentials")).build()))
			.bean(Provider.class, new Robots());
	}

	private static String base64(String text, Charset charset) {
		return Base64.getEncoder().encodeToString(text.getBytes(charset));
	}

	private static String basic(String pair) {
		return "Basic " + base64(pair, StandardCharsets.UTF_8);
	}

	private Answer post(String path, String header, String type, String form) {
		return this.ada.request("POST", path).header("Authorization", header).body(type, form).send();
	}

	private List<Integer> everywhere(String header, String type, String more) {
		return List.of(post("/auth/token", header, type, "grant_type=client_credentials" + more).status(),
				post("/auth/revoke", header, type, "token=unknown" + more).status(),
				post("/auth/introspect", header, type, "token=unknown" + more).status());
	}

	static Stream<String> ids() {
		return SECRETS.keySet().stream().sorted();
	}

	@ParameterizedTest
	@MethodSource("ids")
	void everyEncodingWorksAtEveryEndpointAndIsNotRateLimited(String id) {
		String secret = SECRETS.get(id);
		for (String header : List.of(basic(id + ":" + secret), basic(Visitor.encode(id) + ":" + Visitor.encode(secret)),
				"Basic " + base64(id + ":" + secret, StandardCharsets.ISO_8859_1))) {
			assertThat(everywhere(header, FORM, "")).containsOnly(200);
			assertThat(everywhere(header, FORM, "&client_id=" + Visitor.encode(id))).containsOnly(200);
		}
	}

	@ParameterizedTest
	@MethodSource("ids")
	void providerAcceptsEitherEncoding(String id) {
		for (String secret : List.of(SECRETS.get(id), Visitor.encode(SECRETS.get(id)))) {
			assertThat(throughProvider("robot:" + secret).status()).isEqualTo(200);
		}
	}

	private Answer throughProvider(String pair) {
		return post("/auth/token", basic(pair), FORM, "grant_type=client_credentials&provider=robots");
	}

	@Test
	void providerCannotAuthenticateAnyEncodingOfAListedId() {
		assertThat(List.of("ci+cd:100%", "ci+cd:x%2By", "ci%2Bcd:x%2By", "%6Aob:x%2By"))
			.allMatch((pair) -> throughProvider(pair).status() == 401);
	}

	@ParameterizedTest
	@ValueSource(strings = { "basic am9iOmErYi9jPT0=", "BASIC am9iOmErYi9jPT0=", "Basic   am9iOmErYi9jPT0=",
			"Basic am9iOmErYi9jPT0", "Basic am9iOmEr Yi9jPT0=" })
	void caseSpacesAndPaddingDoNotMatter(String header) {
		assertThat(everywhere(header, FORM, "")).containsOnly(200);
	}

	@ParameterizedTest
	@ValueSource(strings = { FORM + ";charset=UTF-8", FORM + "; charset=ISO-8859-1", FORM + "; charset=\"utf-8\"",
			"Application/X-WWW-Form-URLEncoded" })
	void contentTypeMayHaveACharset(String type) {
		assertThat(everywhere(basic("job:a+b/c=="), type, "&client_secret=")).containsOnly(200);
	}

	@ParameterizedTest
	@ValueSource(strings = { "job:a b/c==", "job:a+b/c=", "job:a%252Bb/c==", "escape:aAb", "job:", "job", ":a+b/c==",
			"ci cd:x+y", "ci+cd:" })
	void nearMissIsRefused(String pair) {
		assertThat(everywhere(basic(pair), FORM, "")).containsOnly(401);
	}

	@Test
	void wrongSecretCountsOnceHoweverItCanBeDecoded() {
		// The first wrong secret is not counted if another test has just authenticated
		// this caller.
		post("/auth/introspect", basic("job:wrong"), FORM, "token=unknown");
		advance(Duration.ofHours(1));
		assertThat(everywhere(basic("job:x+y"), FORM, "")).containsOnly(401);
		assertThat(throughProvider("robot:no+no").status()).isEqualTo(401);
		assertThat(everywhere(basic("job:x+y"), FORM, "")).containsOnly(429);
	}

	static class Robots implements Provider, ClientCredentialsProvider {

		@Override
		public String name() {
			return "robots";
		}

		@Override
		public Outcome authorize(Flow flow) {
			throw new UnsupportedOperationException();
		}

		@Override
		public Optional<Identity> authenticate(String clientId, String secret, Map<String, String> parameters) {
			return Optional.of(Identity.withSubject(clientId).build()).filter((any) -> SECRETS.containsValue(secret));
		}

	}

}
