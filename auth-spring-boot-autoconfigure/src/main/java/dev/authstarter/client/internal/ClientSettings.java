package dev.authstarter.client.internal;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

import dev.authstarter.internal.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The settings under {@code auth.client}, checked.
 *
 * @param audiences those whose tokens count as a session here; never empty
 * @param authorizationParameters further parameters of each authorization request
 * @param recheck how long the issuer's answer about a session is trusted
 */
public record ClientSettings(String issuer, @Nullable String clientId, @Nullable String clientSecret,
		List<String> audiences, Map<String, String> authorizationParameters, boolean singleSignOut, Duration recheck) {

	/**
	 * Keeps apart the cookies of clients that share a host, as all ports of localhost do.
	 */
	public String cookieTag() {
		return HexFormat.of().formatHex(Bytes.sha256(this.issuer + " " + this.clientId), 0, 3);
	}

	@Override
	public String toString() {
		return "ClientSettings[" + this.issuer + ", " + this.clientId + "]";
	}
}
