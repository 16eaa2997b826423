package dev.authstarter.issuer;

import java.util.List;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.context.annotation.Bean;

import static org.assertj.core.api.Assertions.assertThat;

class IdentityClaimsTests extends ShopTests {

	private static final String CALLBACK = "http://localhost:3000/cb";

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp(Types.class)
			.properties("auth.keys.algorithm=ES256", "spring.main.allow-bean-definition-overriding=true",
					"auth.issuer.clients.scoped.redirect-uris=" + CALLBACK, "auth.issuer.clients.scoped.claims=scoped",
					"auth.issuer.clients.record.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.partner.redirect-uris=" + CALLBACK,
					"auth.issuer.clients.partner.consent=true");
	}

	/**
	 * The ID token's claims, and those of {@code /userinfo}. The sign-in proves Ada's
	 * address.
	 */
	private List<JsonNode> claims(String clientId, String email, String scope) {
		this.shop.handler = (signIn) -> SignInResult.session(new Person("p1", email, "Ada Lovelace", "1815-12-10"));
		OAuthApp client = new OAuthApp(this.app, clientId, CALLBACK, "");
		Answer back = client.authorize("scope", scope);
		if (back.location().contains("/auth/consent")) {
			back = back.follow().submit("action", "allow");
		}
		JsonNode tokens = client.exchange(Answer.query(back.location()).get("code")).json();
		assertThat(tokens.required("scope").asString()).isEqualTo(scope);
		return List.of(OAuthApp.claims(tokens.required("id_token").asString()),
				client.userInfo(OAuthApp.access(tokens)).json());
	}

	@ParameterizedTest
	@ValueSource(strings = { "scoped", "record", "partner" })
	void emailVerifiedIsStatedWhereverTheAddressIs(String clientId) {
		assertThat(claims(clientId, "typed@example.com", "openid email"))
			.extracting((claims) -> claims.path("email_verified").toString())
			.containsExactly("false", "false");
		assertThat(claims(clientId, "ada@example.com", "openid email"))
			.extracting((claims) -> claims.path("email_verified").toString())
			.containsExactly("true", "true");
	}

	@Test
	void wholeRecordSaysWhetherItsAddressIsVerifiedWithoutTheEmailScope() {
		assertThat(claims("record", "typed@example.com", "openid").get(1).path("email_verified")).hasToString("false");
	}

	@ParameterizedTest
	@ValueSource(strings = { "scoped", "partner" })
	void idTokenAndUserInfoHaveNameAndAddressByScope(String clientId) {
		assertThat(claims(clientId, "ada@example.com", "openid profile email")).allSatisfy((claims) -> {
			assertThat(claims.path("name").asString("")).isEqualTo("Ada Lovelace");
			assertThat(claims.path("email").asString("")).isEqualTo("ada@example.com");
			assertThat(claims.has("birthdate")).isEqualTo(clientId.equals("scoped"));
		});
		assertThat(claims(clientId, "ada@example.com", "openid")).allSatisfy(
				(claims) -> assertThat(claims.propertyNames()).doesNotContain("name", "email", "email_verified"));
	}

	@SessionType("person")
	public record Person(@SessionSubject String id, String email, String name, String birthdate) {

	}

	static class Types {

		@Bean
		SessionTypes sessionTypes() {
			return SessionTypes.of(Person.class);
		}

	}

}
