package dev.authstarter.enterprise.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Enterprise connections.
 *
 * @param connections Enterprise connections by id, each with a customer's identity
 * provider and email domains.
 * @param enterprise Enterprise connections that are saved at run time.
 */
@ConfigurationProperties("auth")
public record EnterpriseProperties(@DefaultValue Map<String, ConnectionProperties> connections,
		@DefaultValue Enterprise enterprise) {

	/**
	 * Enterprise connections that are saved at run time.
	 *
	 * @param enabled Whether connections are on even if auth.connections has no entry.
	 */
	public record Enterprise(boolean enabled) {
	}

	/**
	 * One connection, under {@code auth.connections.<name>}.
	 *
	 * @param domains Email domains of the customer. Subdomains must be listed separately.
	 * @param enabled Whether its users can sign in. A disabled connection stays enforced.
	 * @param enforce Whether its users can sign in only through this connection.
	 * @param exempt Addresses in its domains that keep signing in by other methods.
	 * @param maxLifetime Absolute timeout of its sessions and refresh tokens, from the
	 * identity provider's response.
	 * @param trustMfa Whether its users skip this application's MFA at sign-in.
	 * @param scimTokens SCIM bearer tokens, each of at least 32 characters.
	 * @param saml SAML identity provider.
	 * @param oidc OpenID Connect provider.
	 * @param claims Attributes or claims to read in place of the default ones.
	 */
	public record ConnectionProperties(@DefaultValue List<String> domains, @DefaultValue("true") boolean enabled,
			boolean enforce, @DefaultValue List<String> exempt, @DefaultValue("24h") Duration maxLifetime,
			boolean trustMfa, @DefaultValue List<String> scimTokens, @Nullable Saml saml, @Nullable Oidc oidc,
			@DefaultValue Claims claims) {

		@Override
		public String toString() {
			return "ConnectionProperties" + this.domains;
		}

	}

	/**
	 * SAML identity provider.
	 *
	 * @param metadata Its metadata: an http(s), file: or classpath: URL, or the XML
	 * itself.
	 */
	// Not public, or Boot would convert an empty "saml:" with its constructor.
	record Saml(@DefaultValue("") String metadata) {
	}

	/**
	 * OpenID Connect provider.
	 *
	 * @param issuer Issuer URL.
	 * @param clientId Client id.
	 * @param clientSecret Client secret.
	 * @param scopes Scopes besides openid. Default: email and profile.
	 */
	public record Oidc(@DefaultValue("") String issuer, @DefaultValue("") String clientId,
			@DefaultValue("") String clientSecret, @DefaultValue List<String> scopes) {

		@Override
		public String toString() {
			return "Oidc[" + this.issuer + "]";
		}

	}

	/**
	 * Attributes or claims to read in place of the default ones.
	 *
	 * @param subject The user's permanent id. For SAML it may be NameID.
	 * @param email The email address, which is then trusted whatever email_verified says.
	 * @param name The display name.
	 * @param groups The groups.
	 */
	public record Claims(@Nullable String subject, @Nullable String email, @Nullable String name,
			@Nullable String groups) {
	}

}
