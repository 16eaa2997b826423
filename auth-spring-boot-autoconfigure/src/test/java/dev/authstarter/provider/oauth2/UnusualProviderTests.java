package dev.authstarter.provider.oauth2;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.fixtures.RawHttpServer;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Providers that do what the specifications allow, but few do. */
class UnusualProviderTests extends AbstractGenericProviderTests {

	private void signsIn(MockOAuth2Server provider) {
		assertThat(identityFrom(provider).email()).contains("ann@example.com");
	}

	private static void publish(MockOAuth2Server provider, Map<String, Object> changes) {
		Map<String, Object> metadata = provider.metadata();
		metadata.putAll(changes);
		provider.on(DISCOVERY, (request) -> Response.json(metadata));
	}

	@Test
	void gatewayThatResetsKeptConnectionsStopsNoSignIn() throws IOException {
		try (RawHttpServer gateway = new RawHttpServer()) {
			publish(this.corp, Map.of("token_endpoint", gateway.url("/token")));
			for (int i = 0; i < 2; i++) {
				Answer left = this.ann.get("/auth/corp/authorize");
				long now = CLOCK.instant().getEpochSecond();
				String token = this.corp.signer.apply(Map.of("iss", this.corp.issuer, "aud", "client-1", "sub", "u1",
						"iat", now, "exp", now + 60, "nonce", Answer.query(left.location()).get("nonce")));
				gateway.body = Json.write(Map.of("access_token", "access-1", "id_token", token))
					.getBytes(StandardCharsets.UTF_8);
				assertThat(this.corp.comeBack(left).location()).isEqualTo(app.url("/"));
			}
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "{}", "{'kid':null,'use':null,'alg':null}", "{'x5c':['not a certificate'],'x5t':'a+b/='}",
			"{'use':'sig','key_ops':['verify','encrypt']}" })
	void rightKeyIsFoundAmongUnusableOnes(String change) {
		Map<String, Object> key = new HashMap<>(MockOAuth2Server.KEY.toPublicJWK().toJSONObject());
		key.putAll(MockOAuth2Server.object(change));
		this.corp.on("/keys",
				(request) -> Response
					.json(Map.of("keys", Arrays.asList(null, Map.of("kty", "EC", "crv", "BP-256", "x", "AA", "y", "AA"),
							Map.of("kty", "RSA"), OTHER_KEY.toPublicJWK().toJSONObject(), key))));
		signsIn(this.corp);
	}

	@ParameterizedTest
	@ValueSource(strings = { "{'use':'enc'}", "{'key_ops':['encrypt']}", "{'alg':'PS256'}", "{'kid':'another'}" })
	void keyForSomethingElseDoesNotCount(String change) {
		Map<String, Object> key = new HashMap<>(MockOAuth2Server.KEY.toPublicJWK().toJSONObject());
		key.putAll(MockOAuth2Server.object(change));
		this.corp.on("/keys", (request) -> Response.json(Map.of("keys", List.of(key))));
		assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
	}

	@ParameterizedTest
	@CsvSource({ "application/jwt, true", "JOSE, true", "id_token+jwt, true", "at+jwt, false", "logout+jwt, false" })
	void tokenWithNoKeyIdCountsUnlessTypedForAnotherUse(String type, boolean counts) {
		this.corp.signer = (claims) -> {
			JWSObject jws = new JWSObject(
					new JWSHeader.Builder(JWSAlgorithm.PS256).type(new JOSEObjectType(type)).build(),
					new Payload(claims));
			try {
				jws.sign(new RSASSASigner(MockOAuth2Server.KEY));
				return jws.serialize();
			}
			catch (JOSEException ex) {
				throw new IllegalStateException(ex);
			}
		};
		assertThat(this.corp.signIn(this.ann).status() < 400).isEqualTo(counts);
	}

	@Test
	void ed25519CountsWithTheRightKey() throws GeneralSecurityException {
		KeyPairGenerator generator = KeyPairGenerator.getInstance("Ed25519");
		KeyPair pair = generator.generateKeyPair();
		String x = Bytes.encode(Arrays.copyOfRange(pair.getPublic().getEncoded(), 12, 44));
		this.corp.on("/keys",
				(request) -> Response.json(200, "{'keys':[{'kty':'OKP','crv':'Ed25519','x':'" + x + "'}]}"));
		Signature signature = Signature.getInstance("Ed25519");
		signature.initSign(pair.getPrivate());
		this.corp.signer = (claims) -> {
			String input = new JWSHeader(JWSAlgorithm.EdDSA).toBase64URL() + "." + new Payload(claims).toBase64URL();
			try {
				signature.update(input.getBytes(StandardCharsets.UTF_8));
				return input + "." + Bytes.encode(signature.sign());
			}
			catch (GeneralSecurityException ex) {
				throw new IllegalStateException(ex);
			}
		};
		signsIn(this.corp);
		signature.initSign(generator.generateKeyPair().getPrivate());
		assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
	}

	@ParameterizedTest
	@CsvSource({ "HS256, s, true", "RS256, s, false", "HS256, x, false" })
	void clientSecretIsAKeyOnlyWhereAnnounced(String announced, String letter, boolean counts) {
		MockOAuth2Server provider = site("hmac");
		provider.secret = (any) -> true;
		publish(provider, Map.of("id_token_signing_alg_values_supported", List.of(announced)));
		provider.signer = (claims) -> MockOAuth2Server.sign(
				new OctetSequenceKey.Builder(letter.repeat(32).getBytes(StandardCharsets.UTF_8)).build(),
				JWSAlgorithm.HS256, claims);
		assertThat(provider.signIn(this.ann).status() < 400).isEqualTo(counts);
	}

	@ParameterizedTest
	@ValueSource(strings = { "{'aud':['other','client-1']}", "{'exp':99999999999.5,'nbf':1.5}", "{'exp':'99999999999'}",
			"{'jti':7,'auth_time':'now'}", "{'sub':7}" })
	void claimsComeInManyForms(String change) {
		this.corp.idToken.putAll(MockOAuth2Server.object(change));
		signsIn(this.corp);
	}

	@Test
	void tokenThatTheBrowserBringsNeedsAzpBesideOtherAudiences() {
		MockOAuth2Server posted = site("posted");
		posted.idToken.put("aud", List.of("other", "client-1"));
		assertRefused(posted.signIn(this.ann), 400, "invalid_id_token");
		posted.idToken.put("azp", "client-1");
		signsIn(posted);
	}

	@ParameterizedTest
	@CsvSource({ "aud, client-1, true, true", "aud, other, true, false", "iss, other, true, false",
			"aud, client-1, false, false" })
	void signedUserInfoCountsIfItIsTheProvidersAndOurs(String claim, String value, boolean ownKey, boolean counts) {
		Map<String, Object> profile = MockOAuth2Server.object(MockOAuth2Server.ANN);
		profile.put(claim, value);
		this.corp.idToken.remove("name");
		this.corp.on("/me", (request) -> Response.of(200, "application/jwt",
				MockOAuth2Server.sign(ownKey ? MockOAuth2Server.KEY : OTHER_KEY, JWSAlgorithm.RS256, profile) + "\n"));
		assertThat(identityFrom(this.corp).name().isPresent()).isEqualTo(counts);
	}

	@ParameterizedTest
	@ValueSource(ints = { 200, 429, 500 })
	void failingUserInfoMayLoseTheNameButNotTheAddress(int status) {
		this.corp.on("/me", (request) -> Response.json(status, "{}"));
		this.corp.idToken.remove("name");
		signsIn(this.corp);
		this.corp.idToken.remove("email_verified");
		assertRefused(this.corp.signIn(this.ann), 502, "provider_error");
	}

	@Test
	void metadataAndKeysMayHaveMoved() {
		Map<String, Object> metadata = this.corp.metadata();
		metadata.putAll(Map.of("jwks_uri", this.corp.url("/old-keys"), "userinfo_endpoint", ""));
		this.corp.on("/moved", (request) -> Response.json(metadata));
		this.corp.on(DISCOVERY, (request) -> new Response(301, Map.of("Location", "../moved"), ""));
		this.corp.on("/old-keys", (request) -> Response.redirect(this.corp.url("/keys")));
		signsIn(this.corp);
	}

	@Test
	void endpointKeepsItsQueryAndNoParameterComesTwice() {
		publish(this.corp,
				Map.of("authorization_endpoint", this.corp.url("/authorize?p=a%20b&prompt=login&client_id=client-1")));
		Answer left = this.ann.get("/auth/corp/authorize?prompt=none");
		assertThat(left.location()).contains("p=a%20b", "prompt=login")
			.containsOnlyOnce("prompt=")
			.containsOnlyOnce("client_id=");
	}

	@Test
	void azureB2cHasItsMetadataElsewhereAndNoAccessToken() {
		MockOAuth2Server b2c = site("b2c");
		b2c.issuer = b2c.url("/tenant/v2.0/");
		b2c.namesItselfInCallback = true;
		b2c.tokenReply = (reply) -> Response.json(Map.of("id_token", reply.get("id_token"), "expires_in", 3.1536E7));
		assertThat(identityFrom(b2c).tokens().expiresAt()).contains(CLOCK.instant().plus(Duration.ofDays(365)));
		b2c.idToken.put("iss", b2c.url(""));
		assertRefused(b2c.signIn(this.ann), 400, "invalid_id_token");
	}

	@ParameterizedTest
	@CsvSource({ "corp," + DISCOVERY, "corp, /token", "corp, /keys", "corp, /me", "posted, /keys", "plain, /token",
			"plain, /me" })
	void eachCallCanFailAndLeavesNothingBehind(String name, String path) {
		for (Response failure : List.of(Response.json(500, "{}"), Response.json(429, "{}"),
				Response.of(200, "text/html", "<p>"))) {
			reset();
			MockOAuth2Server provider = site(name);
			provider.idToken.remove("email");
			provider.on(path, (request) -> failure);
			Visitor visitor = app.visitor();
			Answer left = visitor.get("/auth/" + name + "/authorize");
			assertRefused((left.location() != null) ? provider.comeBack(left) : left, 502, "provider_error");
			assertThat(visitor.cookies()).isEmpty();
			assertThat(shop.signIns).isEmpty();
			assertThat(provider.calls(path)).isOne();
			signsInAgain(provider);
		}
	}

	private void signsInAgain(MockOAuth2Server provider) {
		provider.reset();
		assertThat(identityFrom(provider).subject()).isEqualTo("u1");
	}

	@Test
	void providerThatHangsIsNotCalledForAWhile() {
		MockOAuth2Server slow = site("slow");
		slow.on("/token", (request) -> MockHttpServer.silence());
		for (int i = 0; i < 5; i++) {
			assertRefused(slow.signIn(this.ann), 502, "provider_error");
		}
		assertThat(slow.calls("/token")).isEqualTo(3);
		CLOCK.advance(Duration.ofSeconds(5));
		signsInAgain(slow);
	}

}
