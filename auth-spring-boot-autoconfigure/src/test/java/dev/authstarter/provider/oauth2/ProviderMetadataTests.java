package dev.authstarter.provider.oauth2;

import java.util.List;
import java.util.Map;
import java.util.Set;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.opts.AllowWeakRSAKey;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;

/** A provider must do what its metadata advertises, and use strong keys. */
class ProviderMetadataTests extends AbstractPresetTests {

	private MockOAuth2Server corp;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.clock(this.clock)
			.properties(site("corp").byIssuer("oidc"))
			.properties(site("posted").byIssuer("oidc", "client-secret"))
			.properties(site("daily").byIssuer("oidc", "parameters[max_age]=86400"))
			.properties(site("facebook").byUrls("facebook"))
			.properties("auth.issuer.enabled=true");
	}

	private MockOAuth2Server promising(String name) {
		MockOAuth2Server site = site(name);
		site.namesItselfInCallback = true;
		Map<String, Object> metadata = site.metadata();
		metadata.putAll(Map.of("authorization_response_iss_parameter_supported", true, "claims_parameter_supported",
				true, "claims_supported", List.of("sub", "auth_time")));
		site.on("/.well-known/openid-configuration", (request) -> MockHttpServer.Response.json(metadata));
		return site;
	}

	@BeforeEach
	void promise() {
		this.corp = promising("corp");
	}

	private Map<String, String> asked(String url) {
		return Answer.query(this.app.visitor().get(url).location());
	}

	private long now() {
		return this.clock.instant().getEpochSecond();
	}

	@Test
	void callbackNeedsIssWhereItIsPromised() {
		assertThat(this.corp.signIn(this.ada).follow().body()).isEqualTo("ann@example.com");
		this.corp.namesItselfInCallback = false;
		assertThat(errorFrom(this.corp)).isEqualTo("invalid_request");
		this.corp.callbackExtras = Map.of("id_token", "a.b.c");
		assertThat(errorFrom(this.corp)).isEqualTo("invalid_request");
		this.corp.callbackExtras = Map.of("error", "access_denied");
		assertThat(errorFrom(this.corp)).isEqualTo("invalid_request");
		assertThat(this.corp.calls("/token")).isOne();
	}

	@Test
	void postedIdTokenNamesTheIssuerItself() {
		MockOAuth2Server posted = promising("posted");
		posted.namesItselfInCallback = false;
		assertThat(posted.signIn(this.ada).follow().body()).isEqualTo("ann@example.com");
	}

	@Test
	void rsaKeyOfUnder2048BitsSignsNobodyIn() throws JOSEException {
		RSAKey weak = new RSAKeyGenerator(1024, true).keyID("weak").generate();
		RSASSASigner signer = new RSASSASigner(weak.toPrivateKey(), Set.of(AllowWeakRSAKey.getInstance()));
		this.corp.publishedKey = weak;
		this.corp.signer = (claims) -> {
			JWSObject token = new JWSObject(new JWSHeader(JWSAlgorithm.RS256), new Payload(claims));
			assertThatNoException().isThrownBy(() -> token.sign(signer));
			return token.serialize();
		};
		assertThat(errorFrom(this.corp)).isEqualTo("invalid_id_token");
	}

	@ParameterizedTest
	@CsvSource({ "corp,max_age=60,60,", "corp,max_age=0,0,login", "corp,prompt=login,0,login",
			"corp,prompt=login%20consent,0,login consent", "corp,max_age=0&prompt=none,0,login", "corp,max_age=soon,,",
			"daily,prompt=login,0,login", "daily,max_age=60,60,", "daily,max_age=999999,86400," })
	void shortestMaxAgeIsPassedOn(String provider, String query, String maxAge, String prompt) {
		Map<String, String> asked = asked("/auth/" + provider + "/authorize?" + query);
		assertThat(asked.get("max_age")).isEqualTo(maxAge);
		assertThat(asked.get("prompt")).isEqualTo(prompt);
	}

	@Test
	void facebookIsAskedToReauthenticateByAuthType() {
		assertThat(asked("/auth/facebook/authorize?prompt=login")).containsEntry("auth_type", "reauthenticate");
		assertThat(asked("/auth/facebook/authorize")).doesNotContainKey("auth_type");
	}

	@Test
	void authTimeIsAskedForWhereTheClaimsParameterIsSupported() {
		assertThat(asked("/auth/corp/authorize")).containsEntry("claims",
				"{\"id_token\":{\"auth_time\":{\"essential\":true}}}");
		assertThat(asked("/auth/daily/authorize")).doesNotContainKey("claims");
	}

	@Test
	void tokenWithoutAuthTimeDoesNotPassForANewSignIn() {
		assertThat(this.corp.comeBack(this.ada.get("/auth/corp/authorize?prompt=login")).error())
			.isEqualTo("invalid_id_token");
		this.corp.idToken.put("auth_time", now());
		this.corp.comeBack(this.ada.get("/auth/corp/authorize?prompt=login"));
		assertThat(this.shop.signIns).hasSize(1);
	}

	@Test
	void clientsMaxAgeReachesTheProviderAndItsIdTokenHasTheTrueTime() {
		this.corp.idToken.put("auth_time", now() - 45);
		OAuthApp client = OAuthApp.of(this.app);
		Answer back = this.corp.comeBack(client.authorize("provider", "corp", "scope", "openid", "max_age", "60"));
		assertThat(this.corp.last("/authorize").query()).containsEntry("max_age", "60");
		String idToken = client.exchange(Answer.query(back.location()).get("code")).json().get("id_token").asString();
		assertThat(OAuthApp.claims(idToken).get("auth_time").asLong()).isEqualTo(now() - 45);
	}

}
