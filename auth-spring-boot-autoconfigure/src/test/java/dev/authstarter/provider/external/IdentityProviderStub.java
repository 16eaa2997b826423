package dev.authstarter.provider.external;

import java.time.Clock;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.jwk.source.ImmutableJWKSet;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.jwt.JwtClaimsSet;
import org.springframework.security.oauth2.jwt.JwtEncoderParameters;
import org.springframework.security.oauth2.jwt.NimbusJwtEncoder;

/** An OpenID provider whose users a test chooses. Its codes are its ID tokens. */
final class IdentityProviderStub implements AutoCloseable {

	private final MockHttpServer server = new MockHttpServer();

	private final RSAKey key = new RSAKeyGenerator(2048).keyID("k").generate();

	private volatile Map<String, Object> userInfo = Map.of();

	IdentityProviderStub() throws JOSEException {
		this.server.on("/jwks", (request) -> MockHttpServer.Response.json(200, new JWKSet(this.key).toString()));
		this.server.on("/userinfo", (request) -> MockHttpServer.Response.json(this.userInfo));
		this.server.on("/token", (request) -> MockHttpServer.Response
			.json(Map.of("access_token", "a", "token_type", "Bearer", "id_token", request.form().get("code"))));
	}

	ClientRegistration registration(String id) {
		return ClientRegistration.withRegistrationId(id)
			.clientId("app")
			.clientSecret("secret")
			.authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
			.redirectUri("{baseUrl}/login/oauth2/code/{registrationId}")
			.scope("openid", "profile", "email")
			.authorizationUri(this.server.url("/authorize"))
			.tokenUri(this.server.url("/token"))
			.jwkSetUri(this.server.url("/jwks"))
			.userInfoUri(this.server.url("/userinfo"))
			.userNameAttributeName("preferred_username")
			.build();
	}

	/** Answers Spring's redirect to the provider, with the request to the callback. */
	Visitor.Call callback(Answer redirect, String subject, Map<String, Object> claims, Map<String, Object> userInfo) {
		Map<String, String> query = Answer.query(redirect.location());
		this.userInfo = new HashMap<>(Map.of("sub", subject, "preferred_username", subject + "-name"));
		this.userInfo.putAll(userInfo);
		// Spring Security checks the token against the system's clock.
		Instant now = Clock.systemUTC().instant();
		JwtClaimsSet idToken = JwtClaimsSet.builder()
			.issuer(this.server.url(""))
			.subject(subject)
			.audience(List.of("app"))
			.issuedAt(now)
			.expiresAt(now.plusSeconds(300))
			.claim("nonce", query.get("nonce"))
			.claims((all) -> all.putAll(claims))
			.build();
		String code = new NimbusJwtEncoder(new ImmutableJWKSet<>(new JWKSet(this.key)))
			.encode(JwtEncoderParameters.from(idToken))
			.getTokenValue();
		return redirect.visitor()
			.request("GET",
					query.get("redirect_uri") + "?code=" + code + "&state=" + Visitor.encode(query.get("state")))
			.from(this.server.url(""));
	}

	@Override
	public void close() {
		this.server.close();
	}

}
