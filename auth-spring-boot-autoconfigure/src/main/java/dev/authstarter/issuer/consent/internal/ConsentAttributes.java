package dev.authstarter.issuer.consent.internal;

import java.net.URI;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.internal.Origin;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.DynamicClient;
import dev.authstarter.issuer.internal.client.Grant;

/**
 * What a request carries until the person has answered it, beside its {@link Grant}. None
 * of it reaches the session's row.
 */
public final class ConsentAttributes {

	public static final String CLIENT_NAME = "ask.name";

	/** Present if the name is the client's own claim. */
	public static final String DYNAMIC_CLIENT = "ask.stranger";

	/** The host of its metadata document. */
	public static final String PUBLISHER = "ask.publisher";

	/** Present if an earlier consent does not count. */
	public static final String FORCE_PROMPT = "ask.always";

	/** The digest of the subject whose session stands in for a sign-in. */
	public static final String SESSION_OWNER = "ask.owner";

	/** Names a device's request. */
	public static final String DEVICE_AUTHORIZATION = "ask.device";

	/** The code that the device shows. */
	public static final String USER_CODE = "ask.user_code";

	/** The earliest {@code auth_time} that may approve a device. */
	public static final String MIN_AUTH_TIME = "ask.since";

	/** Present if the client gets no refresh token. */
	public static final String NO_REFRESH = "ask.no_refresh";

	/** {@link #ALLOW} or {@link #DENY}, once the person has said so. */
	public static final String DECISION = "ask.answer";

	public static final String ALLOW = "allow";

	public static final String DENY = "deny";

	private ConsentAttributes() {
	}

	public static Grant addTo(Client client, Grant grant) {
		DynamicClient dynamicClient = client.dynamic();
		return grant.with(CLIENT_NAME, client.name())
			.flag(DYNAMIC_CLIENT, dynamicClient != null)
			.flag(NO_REFRESH, !client.mayUse(GrantType.REFRESH_TOKEN))
			.with(PUBLISHER, (dynamicClient != null) ? dynamicClient.publisher() : null);
	}

	public static Grant removeFrom(Grant grant) {
		Map<String, String> values = new LinkedHashMap<>(grant.values());
		values.keySet().removeIf((name) -> name.startsWith("ask."));
		return new Grant(values);
	}

	/** Who gets the code, as a person can judge it: a host, or an app's scheme. */
	public static Optional<String> destination(Grant grant) {
		return redirect(grant).map((uri) -> Origin.of(uri)
			.map(Origin::host)
			.orElseGet(() -> uri.getScheme() + ":"
					+ ((uri.getRawAuthority() != null) ? "//" + uri.getRawAuthority() : "")));
	}

	/**
	 * Whether any program on the person's device could be listening there (RFC 8252
	 * §8.6).
	 */
	public static boolean hasNativeRedirectUri(Grant grant) {
		return redirect(grant)
			.filter((uri) -> Origin.of(uri)
				.filter((origin) -> !origin.loopback() && !origin.host().matches("(.*\\.)?localhost\\.?"))
				.isEmpty())
			.isPresent();
	}

	private static Optional<URI> redirect(Grant grant) {
		return Optional.ofNullable(grant.get(Grant.REDIRECT_URI)).map(URI::create);
	}

}
