package dev.authstarter.client.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.remote.CachedDocument;
import dev.authstarter.internal.remote.OutboundException;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/** The issuer's discovery documents, each fetched on first use. */
final class RemoteIssuerMetadata {

	private static final Log logger = LogFactory.getLog(RemoteIssuerMetadata.class);

	private final CachedDocument<Boolean> sendsIss;

	private final CachedDocument<Boolean> supportsEndSession;

	private final IssuerHttp http;

	RemoteIssuerMetadata(IssuerHttp http, Clock clock) {
		this.http = http;
		this.sendsIss = cached(this::fetchSendsIss, Duration.ofDays(1), clock);
		this.supportsEndSession = cached(this::fetchSupportsEndSession, ChronoUnit.FOREVER.getDuration(), clock);
	}

	private static CachedDocument<Boolean> cached(Supplier<Boolean> source, Duration usable, Clock clock) {
		Duration interval = Duration.ofSeconds(5);
		return new CachedDocument<>("The issuer's metadata", source,
				new CachedDocument.Lifetimes(Duration.ofMinutes(5), usable, interval, interval), clock);
	}

	/**
	 * Prevents mix-up attacks (RFC 9207 §2.4). OpenAuth neither sends nor advertises the
	 * parameter.
	 */
	void validateIss(@Nullable String iss) {
		if (iss == null && IssuerHttp.translateFailure(this.sendsIss::get)) {
			throw new SignInException(ErrorCodes.PROVIDER_ERROR,
					"The answer has no iss, although the issuer always sends one");
		}
		if (iss != null && !iss.equals(this.http.url(""))) {
			throw new SignInException(ErrorCodes.PROVIDER_ERROR,
					"The answer is from " + iss + ", which is not auth.client.issuer");
		}
	}

	boolean supportsEndSession() {
		try {
			return this.supportsEndSession.get();
		}
		catch (IssuerUnavailableException | OutboundException ex) {
			// An error page at the issuer is safer than seeming signed out everywhere.
			return true;
		}
	}

	private boolean fetchSendsIss() {
		return fetch("/.well-known/oauth-authorization-server")
			.get("authorization_response_iss_parameter_supported") instanceof Boolean sends && sends;
	}

	private boolean fetchSupportsEndSession() {
		boolean supported = fetch("/.well-known/openid-configuration").containsKey("end_session_endpoint");
		if (!supported) {
			logger.warn(
					"auth.client.single-sign-out is on, but the issuer has no end_session_endpoint, so a sign-out ends only the session here. "
							+ "Set auth.issuer.single-sign-on at the issuer");
		}
		return supported;
	}

	private Map<String, Object> fetch(String path) {
		IssuerHttp.Response response = this.http.get(path, Map.of());
		if (response.status() != 404 && !(response.isSuccess() && response.json().containsKey("issuer"))) {
			throw response.unusable();
		}
		return response.json();
	}

}
