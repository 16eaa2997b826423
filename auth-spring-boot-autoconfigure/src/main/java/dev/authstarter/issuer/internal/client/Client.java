package dev.authstarter.issuer.internal.client;

import java.util.List;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import org.jspecify.annotations.Nullable;

/**
 * A client by its id, with its listing if it has one. A stranger's listing is its own
 * word.
 */
public record Client(String id, @Nullable ListedClient listing, @Nullable DynamicClient dynamic) {

	/**
	 * OpenID Connect Core §5.4 and §11. They open no door here, so any client may ask for
	 * them.
	 */
	public static final List<String> OPENID_SCOPES = List.of("openid", "profile", "email", "address", "phone",
			"offline_access");

	/** These release no data, so they need no consent. */
	public static final List<String> CONSENT_FREE_SCOPES = List.of("openid", "offline_access");

	public Client(String id, @Nullable ListedClient listing) {
		this(id, listing, null);
	}

	public boolean isConfidential() {
		return (this.listing != null && (this.listing.hasSecret() || this.listing.jwkSetUri().isPresent()))
				|| (this.dynamic != null && this.dynamic.keys() != null && !this.dynamic.keysOptional());
	}

	public boolean isThirdParty() {
		return this.listing != null && this.listing.needsConsent();
	}

	public String name() {
		return (this.listing != null) ? this.listing.name() : this.id;
	}

	public boolean hasScopedClaims() {
		return this.listing != null && this.listing.hasScopedClaims();
	}

	public boolean mayUse(GrantType grant) {
		if (GrantType.DEVICE_CODE.equals(grant)) {
			return this.listing != null && this.listing.grants().contains("device_code");
		}
		if (this.listing == null || !this.listing.grants().contains(grant.getValue())) {
			return this.listing == null;
		}
		// No person is asked about a machine, so the owner must have named its scopes.
		return !isThirdParty() || !(GrantType.IMPLICIT.equals(grant)
				|| (GrantType.CLIENT_CREDENTIALS.equals(grant) && this.listing.scopes().isEmpty()));
	}

	public Client requireGrant(GrantType grant) {
		if (!mayUse(grant)) {
			throw new OAuthException("unauthorized_client",
					"The client is not listed for the grant " + grant + ". Its grants must name it");
		}
		return this;
	}

	boolean mayHaveScope(String scope) {
		return OPENID_SCOPES.contains(scope) || (this.listing != null && this.listing.scopes().contains(scope));
	}

	boolean mayHaveAudience(String audience) {
		return audience.equals(this.id) || (this.listing != null && this.listing.audiences().contains(audience));
	}
}
