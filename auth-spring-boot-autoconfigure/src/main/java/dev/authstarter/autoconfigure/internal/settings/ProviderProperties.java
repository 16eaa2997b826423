package dev.authstarter.autoconfigure.internal.settings;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.StringUtils;

/**
 * The settings under {@code auth.providers.<name>}.
 *
 * @param type Kind of provider. Unset, it is the name.
 * @param enabled Whether the provider is on.
 * @param optional Whether the provider is left out, instead of stopping start-up, while
 * its client-id is missing, blank or an unset variable.
 * @param displayName Name that people see.
 * @param hidden Whether the chooser leaves it out.
 * @param emailDomains The only domains whose addresses it can prove.
 * @param mode For link and code, email or phone. For oidc, google and twitch, oidc (the
 * browser posts an ID token) or oauth (a code is exchanged). Unset, it is oauth if there
 * is a secret.
 * @param ttl How long a link or code works. Unset, it is 15 minutes.
 * @param region Country of phone numbers that are typed without a country code, such as
 * GB.
 * @param countries With mode phone, the only countries whose numbers are texted, such as
 * GB and IE. It is required there.
 * @param registration For password, whether new accounts can be made. Unset, they can.
 * @param refuseCommon For password, whether the most common passwords are refused. Unset,
 * they are.
 * @param rpId For passkey, the domain that passkeys are made for. Unset, it is the base
 * URL's host.
 * @param forProviders For passkey, the providers whose users may add one. Unset, those of
 * type link, code and password.
 * @param offer For passkey, whether a person who has none is offered one after signing
 * in. Unset, they are not.
 * @param clientId Id that the provider gave this application; in OAuth 1.0a, the consumer
 * key.
 * @param clientSecret Secret that the provider gave this application.
 * @param scopes Scopes to ask for instead of the usual ones.
 * @param prompt Value of the prompt parameter, such as select_account. Unset, the
 * visitor's is passed on.
 * @param parameters Further parameters of the authorization URL.
 * @param issuer Issuer URL. In OpenID Connect, the endpoints are discovered from it.
 * @param discoveryUri In OpenID Connect, URL of the metadata, if it does not lie under
 * the issuer. With no issuer set, the metadata names it.
 * @param authorizationUri URL that the browser is sent to.
 * @param tokenUri URL that gives the access token.
 * @param userInfoUri URL of the profile.
 * @param jwkSetUri URL of the keys that sign ID tokens.
 * @param requestTokenUri In OAuth 1.0a, URL that gives the request token.
 * @param clientAuthentication How the secret is sent: basic, post, or none for a public
 * client.
 * @param pkce Whether PKCE is used. Unset, it is wherever the provider takes it.
 * @param claims Where the profile keeps each part of the identity.
 * @param trustEmail Whether an address counts as proven although the provider has no flag
 * for it. False proves none at all.
 * @param confirmEmail Whether a code is mailed, once for each account, to an address that
 * the provider does not prove. Unset, it is for Google if there is a sender.
 * @param timeout Longest time for one call to the provider. Unset, it is 10 seconds.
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
 * @param access For smugmug, Public or Full. Unset, it is Public.
 * @param permissions For smugmug, Read, Add or Modify. Unset, it is Read.
 */
public record ProviderProperties(@Nullable String type, @DefaultValue("true") boolean enabled,
		@Nullable Boolean optional, @Nullable String displayName, @DefaultValue("false") boolean hidden,
		@DefaultValue List<String> emailDomains, @Nullable String mode, @Nullable Duration ttl, @Nullable String region,
		@DefaultValue List<String> countries, @Nullable Boolean registration, @Nullable Boolean refuseCommon,
		@Nullable String rpId, @Nullable List<String> forProviders, @Nullable Boolean offer, @Nullable String clientId,
		@Nullable String clientSecret, @DefaultValue List<String> scopes, @Nullable String prompt,
		@DefaultValue Map<String, String> parameters, @Nullable String issuer, @Nullable String discoveryUri,
		@Nullable String authorizationUri, @Nullable String tokenUri, @Nullable String userInfoUri,
		@Nullable String jwkSetUri, @Nullable String requestTokenUri, @Nullable String clientAuthentication,
		@Nullable Boolean pkce, @Nullable Claims claims, @Nullable Boolean trustEmail, @Nullable Boolean confirmEmail,
		@Nullable Duration timeout, @Nullable String baseUrl, @Nullable String hostedDomain,
		@Nullable Boolean offlineAccess, @Nullable String tenant, @Nullable List<String> allowedTenants,
		@Nullable String teamId, @Nullable Boolean teamInSubject, @Nullable String keyId, @Nullable String privateKey,
		@Nullable String apiVersion, @Nullable String access, @Nullable String permissions) {

	public String typeOr(String name) {
		return (StringUtils.hasText(this.type) ? this.type.strip() : name).toLowerCase(Locale.ROOT);
	}

	@Override
	public String toString() {
		return "ProviderProperties[type=" + this.type + "]";
	}

	/**
	 * Paths into a profile, such as data[0].id.
	 *
	 * @param subject Path of the person's lasting id.
	 * @param email Path of the address.
	 * @param emailVerified Path of the flag that says the address is proven.
	 * @param name Path of the name.
	 * @param picture Path of the picture's URL.
	 */
	public record Claims(@Nullable String subject, @Nullable String email, @Nullable String emailVerified,
			@Nullable String name, @Nullable String picture) {
	}

}
