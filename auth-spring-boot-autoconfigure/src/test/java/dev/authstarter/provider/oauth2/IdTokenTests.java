package dev.authstarter.provider.oauth2;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.PlainObject;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetSequenceKey;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.signin.Identity;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class IdTokenTests extends AbstractGenericProviderTests {

	@ParameterizedTest
	@ValueSource(strings = { "{'iss':'https://other.example'}", "{'iss':null}", "{'aud':'other'}", "{'aud':null}",
			"{'aud':['client-1','other'],'azp':'other'}", "{'azp':'other'}", "{'nonce':'other'}", "{'nonce':null}",
			"{'exp':1000}", "{'exp':null}", "{'exp':'soon'}", "{'iat':null}", "{'nbf':99999999999}", "{'sub':null}",
			"{'aud':[7]}" })
	void idTokenWithAWrongClaimIsRefused(String change) {
		for (MockOAuth2Server provider : List.of(this.corp, site("posted"))) {
			provider.idToken.putAll(MockOAuth2Server.object(change));
			assertRefused(provider.signIn(this.ann), 400, "invalid_id_token");
		}
	}

	@Test
	void idTokenExpiresAMinuteAfterItsTime() {
		long now = CLOCK.instant().getEpochSecond();
		this.corp.idToken.putAll(Map.of("iat", now - 600, "exp", now - 60));
		assertThat(identityFrom(this.corp).subject()).isEqualTo("u1");
		this.corp.idToken.put("exp", now - 61);
		assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
	}

	@Test
	void idTokenWithAWrongKeyOrAlgorithmIsRefused() throws JOSEException {
		JWK publicKeyAsSecret = new OctetSequenceKey.Builder(MockOAuth2Server.KEY.toPublicKey().getEncoded())
			.keyID("first")
			.build();
		MockOAuth2Server posted = site("posted");
		for (Function<Map<String, Object>, String> signer : List.<Function<Map<String, Object>, String>>of(
				(claims) -> MockOAuth2Server.sign(OTHER_KEY, JWSAlgorithm.RS256, claims),
				(claims) -> MockOAuth2Server.sign(publicKeyAsSecret, JWSAlgorithm.HS256, claims),
				(claims) -> new PlainObject(new Payload(claims)).serialize(), (claims) -> "not.a.token",
				(claims) -> "bnVsbA.e30.eA")) {
			posted.signer = signer;
			assertRefused(posted.signIn(this.ann), 400, "invalid_id_token");
		}
	}

	@Test
	void rotatedKeyIsFetchedButNotForEveryBadToken() {
		identityFrom(this.corp);
		this.corp.publishedKey = OTHER_KEY;
		this.corp.signer = (claims) -> MockOAuth2Server.sign(OTHER_KEY, JWSAlgorithm.RS256, claims);
		identityFrom(this.corp);
		this.corp.signer = (claims) -> MockOAuth2Server.sign(MockOAuth2Server.KEY, JWSAlgorithm.RS256, claims);
		for (int i = 0; i < 5; i++) {
			assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
		}
		assertThat(this.corp.calls("/keys")).isEqualTo(2);
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			value = { "true|true", "'true'|true", "false|false", "'false'|false", "null|false", "{}|false" })
	void onlyAVerifiedAddressIsProven(String flag, boolean proven) {
		this.corp.idToken.putAll(MockOAuth2Server.object("{'email_verified':" + flag + "}"));
		this.corp.profile = "{'sub':'u1'}";
		Identity identity = identityFrom(this.corp);
		assertThat(identity.email().isPresent()).isEqualTo(proven);
		assertThat(identity.claims()).containsEntry("email", "ann@example.com");
	}

	@Test
	void emailVerifiedAppliesOnlyToItsOwnAddress() {
		this.corp.idToken = MockOAuth2Server.object("{'sub':'u1','email':'boss@example.com'}");
		assertThat(identityFrom(this.corp).email()).isEqualTo(Optional.of("ann@example.com"));
		this.corp.idToken = MockOAuth2Server.object("{'sub':'u1','email_verified':true}");
		this.corp.profile = "{'sub':'u1','email':'boss@example.com'}";
		assertThat(identityFrom(this.corp).email()).isEmpty();
		MockOAuth2Server upn = site("upn");
		upn.idToken.put("upn", "boss@example.com");
		assertThat(identityFrom(upn).email()).isEmpty();
	}

	@Test
	void userInfoFillsGapsOnlyForTheSameSubject() {
		this.corp.idToken = MockOAuth2Server.object("{'sub':'u1'}");
		assertThat(identityFrom(this.corp).name()).contains("Ann");
		this.corp.idToken = MockOAuth2Server.object("{'sub':'u2'}");
		assertRefused(this.corp.signIn(this.ann), 400, "invalid_id_token");
		this.corp.on("/me", (request) -> Response.json(401, "{}"));
		assertThat(identityFrom(this.corp).subject()).isEqualTo("u2");
	}

}
