package dev.authstarter.client.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.remote.OutboundClient;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.internal.remote.OutboundException;
import dev.authstarter.internal.remote.OutboundLimits;
import dev.authstarter.internal.remote.OutboundResponse;

/**
 * Calls the issuer. Its endpoints have the same paths in this starter and in OpenAuth, so
 * no discovery is needed.
 */
public final class IssuerHttp {

	static final String NAME = "The issuer";

	/** Any visitor's cookie can cause a call, so one timeout opens the circuit. */
	private static final OutboundLimits LIMITS = new OutboundLimits(Duration.ofSeconds(5), 512, 20, 1, false);

	private final OutboundClient http;

	private final String issuer;

	public IssuerHttp(String issuer, OutboundClientFactory clients) {
		this.http = clients.create(LIMITS);
		this.issuer = issuer;
	}

	OutboundClient client() {
		return this.http;
	}

	String url(String path) {
		return this.issuer + path;
	}

	Response get(String path, Map<String, String> headers) {
		return response(() -> this.http.get(NAME + " at", url(path), headers));
	}

	Response post(String path, Map<String, String> form) {
		return response(() -> this.http.post(NAME + " at", url(path), Map.of(), form));
	}

	private static Response response(Supplier<OutboundResponse> call) {
		OutboundResponse response = translateFailure(call);
		return new Response(response.source(), response.status(), response.json().orElse(Map.of()), response.body());
	}

	static <T> T translateFailure(Supplier<T> call) {
		try {
			return call.get();
		}
		catch (OutboundException ex) {
			throw new IssuerUnavailableException(String.valueOf(ex.getMessage()), ex);
		}
	}

	record Response(String source, int status, Map<String, Object> json, String body) {

		boolean isSuccess() {
			return this.status / 100 == 2;
		}

		String error() {
			return Objects.toString(this.json.get("error"), "");
		}

		IssuerUnavailableException unusable() {
			return new IssuerUnavailableException(
					this + ", which is no usable answer. If that lasts, check the settings under auth.client.", null);
		}

		@Override
		public String toString() {
			return "%s answered %d %s".formatted(this.source, this.status, LogText.of(error())).strip();
		}

	}

}
