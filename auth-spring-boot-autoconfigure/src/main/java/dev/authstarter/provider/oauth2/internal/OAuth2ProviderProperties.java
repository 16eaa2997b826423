package dev.authstarter.provider.oauth2.internal;

import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Settings of OAuth 2 and OpenID Connect providers.
 *
 * @param mode For oidc, google and twitch, oidc (the browser posts an ID token) or oauth
 * (a code is exchanged). Unset, it is oauth if there is a secret.
 * @param scopes Scopes to ask for instead of the usual ones.
 * @param prompt Value of the prompt parameter, such as select_account. Unset, the
 * visitor's is passed on.
 * @param issuer Issuer URL. In OpenID Connect, the endpoints are discovered from it.
 * @param discoveryUri In OpenID Connect, URL of the metadata, if it does not lie under
 * the issuer. With no issuer set, the metadata names it.
 * @param jwkSetUri URL of the keys that sign ID tokens.
 * @param clientAuthentication How the secret is sent: basic, post, or none for a public
 * client.
 * @param pkce Whether PKCE is used. Unset, it is wherever the provider takes it.
 * @param baseUrl For github, gitlab and microsoft, the URL of another installation or
 * cloud.
 * @param hostedDomain For google, the only Workspace domain that may sign in.
 * @param offlineAccess For google, whether to ask for a refresh token.
 * @param tenant For microsoft, common, organizations, consumers, or a tenant's id or
 * domain. Unset, it is common.
 * @param allowedTenants For microsoft, the ids of the only tenants that may sign in.
 * @param teamId For apple, the developer team's id. For slack, the only workspace that
 * may sign in.
 * @param teamInSubject For slack, whether the subject starts with the workspace's id and
 * a colon. Either this or team-id is required.
 * @param keyId For apple, the id of the private key.
 * @param privateKey For apple, the text of the .p8 file, or its file: or classpath:
 * location.
 * @param apiVersion For facebook, the Graph API version. Unset, it is v24.0.
 */
record OAuth2ProviderProperties(@Nullable String mode, @DefaultValue List<String> scopes, @Nullable String prompt,
		@Nullable String issuer, @Nullable String discoveryUri, @Nullable String jwkSetUri,
		@Nullable String clientAuthentication, @Nullable Boolean pkce, @Nullable String baseUrl,
		@Nullable String hostedDomain, @Nullable Boolean offlineAccess, @Nullable String tenant,
		@Nullable List<String> allowedTenants, @Nullable String teamId, @Nullable Boolean teamInSubject,
		@Nullable String keyId, @Nullable String privateKey, @Nullable String apiVersion) {

	@Override
	public String toString() {
		return "OAuth2ProviderProperties[issuer=" + this.issuer + "]";
	}

}
