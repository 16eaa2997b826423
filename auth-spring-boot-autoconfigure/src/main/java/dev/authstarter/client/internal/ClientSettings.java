package dev.authstarter.client.internal;

import java.time.Duration;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;

import dev.authstarter.internal.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The validated settings under {@code auth.client}.
 *
 * @param audiences the audiences whose tokens are accepted; never empty
 * @param authorizationParameters added to each authorization request
 * @param recheck how long the result of a revocation check is cached
 */
public record ClientSettings(String issuer, @Nullable String clientId, @Nullable String clientSecret,
		List<String> audiences, Map<String, String> authorizationParameters, boolean singleSignOut, Duration recheck) {

	/**
	 * Separates the cookies of clients on one host, such as different ports of localhost.
	 */
	String cookieTag() {
		return HexFormat.of().formatHex(Bytes.sha256(this.issuer + " " + this.clientId), 0, 3);
	}

	@Override
	public String toString() {
		return "ClientSettings[" + this.issuer + ", " + this.clientId + "]";
	}
}
