package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.Map;

import dev.authstarter.internal.remote.CachedDocument;

/** What the issuer says about itself (RFC 8414), fetched when first needed. */
final class RemoteIssuerMetadata {

	private static final CachedDocument.Lifetimes AGES = new CachedDocument.Lifetimes(Duration.ofMinutes(5),
			Duration.ofDays(1), Duration.ofSeconds(5), Duration.ofSeconds(5));

	private final CachedDocument<Map<String, Object>> document;

	RemoteIssuerMetadata(IssuerHttp http, Clock clock) {
		this.document = new CachedDocument<>("The issuer's metadata", () -> fetch(http), AGES, clock);
	}

	private static Map<String, Object> fetch(IssuerHttp http) {
		IssuerHttp.Response response = http.get("/.well-known/oauth-authorization-server", Map.of());
		if (response.status() != 404 && !(response.isSuccess() && response.json().containsKey("issuer"))) {
			throw response.unusable();
		}
		return response.json();
	}

	/** Whether each authorization response has an {@code iss} (RFC 9207 §3). */
	boolean sendsIss() {
		return IssuerHttp.translateFailure(this.document::get)
			.get("authorization_response_iss_parameter_supported") instanceof Boolean sends && sends;
	}

}
