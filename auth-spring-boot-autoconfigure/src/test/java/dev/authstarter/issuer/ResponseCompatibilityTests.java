package dev.authstarter.issuer;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.internal.Json;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** With no setting that came later, the issuer answers as 0.1.0 did. */
class ResponseCompatibilityTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties("auth.keys.algorithm=ES256", "auth.issuer.clients.shop.redirect-uris=http://localhost:3000/cb");
	}

	@Test
	void metadataIsUnchanged() {
		assertThat(Json
			.tree(this.ada.fetch("/auth/.well-known/openid-configuration").body().replace(this.app.url("/auth"), "~")))
			.isEqualTo(Json
				.tree("""
						{"issuer":"~","authorization_endpoint":"~/authorize","token_endpoint":"~/token","userinfo_endpoint":"~/userinfo",
						"revocation_endpoint":"~/revoke","introspection_endpoint":"~/introspect","jwks_uri":"~/.well-known/jwks.json",
						"authorization_response_iss_parameter_supported":true,"request_uri_parameter_supported":false,
						"code_challenge_methods_supported":["S256"],"id_token_signing_alg_values_supported":["ES256"],
						"grant_types_supported":["authorization_code","refresh_token","client_credentials"],
						"response_modes_supported":["query","fragment"],"response_types_supported":["code"],
						"scopes_supported":["openid","profile","email","address","phone","offline_access"],
						"subject_types_supported":["public"],
						"token_endpoint_auth_methods_supported":["client_secret_basic","client_secret_post","none"],
						"revocation_endpoint_auth_methods_supported":["client_secret_basic","client_secret_post","none"],
						"introspection_endpoint_auth_methods_supported":["client_secret_basic","client_secret_post"]}"""));
	}

	@Test
	void nothingIsRememberedAndTheTokensHaveTheSameClaims() {
		OAuthApp client = new OAuthApp(this.app, "shop", "http://localhost:3000/cb", "");
		this.ada.get("/auth/instant/authorize");
		assertThat(this.ada.get(client.authorizeUrl("prompt", "none")).location()).contains("error=login_required");
		Answer back = this.ada
			.get(this.ada.get(client.authorizeUrl("scope", "openid email", "id_token_hint", "junk")).location());
		assertThat(this.ada.cookies()).containsOnlyKeys("auth-token");
		JsonNode issued = client.exchange(Answer.query(back.location()).get("code")).json();
		assertThat(OAuthApp.claims(issued.get("id_token").asString()).propertyNames()).containsExactlyInAnyOrder("iss",
				"sub", "aud", "iat", "exp", "auth_time", "sid", "email", "email_verified");
		assertThat(OAuthApp.claims(OAuthApp.access(issued)).propertyNames()).containsExactlyInAnyOrder("jti", "scope",
				"mode", "type", "properties", "iss", "sub", "aud", "iat", "exp", "sid", "auth_time");
		assertThat(this.ada.fetch("/auth/end-session").status()).isEqualTo(404);
		this.ada.post("/auth/logout");
		assertThat(client.userInfo(OAuthApp.access(issued)).json().propertyNames())
			.containsExactlyInAnyOrder("email_verified", "id", "email", "roles", "sub");
	}

}
