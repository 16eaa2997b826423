package dev.authstarter.issuer.consent.internal;

import java.net.URI;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.internal.Origin;
import dev.authstarter.issuer.internal.Client;
import dev.authstarter.issuer.internal.DynamicClient;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.GrantAttribute;

/**
 * The attributes that a {@link Grant} carries until the user has allowed or denied it.
 * They are never stored with the session.
 */
public final class ConsentAttributes {

	public static final String ALLOW = "allow";

	static final String DENY = "deny";

	public static final GrantAttribute<String> DECISION = GrantAttribute.text("ask.answer");

	static final GrantAttribute<String> CLIENT_NAME = GrantAttribute.text("ask.name");

	/** Whether it is a dynamic client, whose name and redirect URI are unverified. */
	static final GrantAttribute<Boolean> DYNAMIC_CLIENT = GrantAttribute.flag("ask.stranger");

	/** The host of the client's metadata document. */
	static final GrantAttribute<String> PUBLISHER = GrantAttribute.text("ask.publisher");

	/** Whether to ask even if the user has consented before. */
	static final GrantAttribute<Boolean> FORCE_PROMPT = GrantAttribute.flag("ask.always");

	/** The digest of the subject whose session was used instead of a new sign-in. */
	static final GrantAttribute<String> SESSION_OWNER = GrantAttribute.text("ask.owner");
	static final GrantAttribute<Boolean> NO_REFRESH = GrantAttribute.flag("ask.no_refresh");

	private ConsentAttributes() {
	}

	/** Adds what the consent page shows about the client. */
	public static Grant addTo(Client client, Grant grant) {
		DynamicClient dynamicClient = client.dynamic();
		return grant.with(CLIENT_NAME, client.name())
			.with(DYNAMIC_CLIENT, dynamicClient != null)
			.with(NO_REFRESH, !client.mayUse(GrantType.REFRESH_TOKEN))
			.with(PUBLISHER, (dynamicClient != null) ? dynamicClient.publisher() : null);
	}

	/**
	 * The part of the redirect URI that a user can judge: its host, or an app's scheme.
	 */
	static Optional<String> destination(Grant grant) {
		return Optional.ofNullable(grant.get(Grant.REDIRECT_URI))
			.map(URI::create)
			.map((uri) -> Origin.of(uri)
				.map(Origin::host)
				.orElseGet(() -> uri.getScheme() + ":"
						+ ((uri.getRawAuthority() != null) ? "//" + uri.getRawAuthority() : "")));
	}

}
