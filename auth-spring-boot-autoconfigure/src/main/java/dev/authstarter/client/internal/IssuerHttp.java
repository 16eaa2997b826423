package dev.authstarter.client.internal;

import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.function.Supplier;

import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import dev.authstarter.signin.internal.remote.ProviderReply;

/**
 * Calls the issuer, within a time and a size. Its routes lie at the same paths in this
 * starter and in OpenAuth, so nothing has to be discovered first.
 */
public final class IssuerHttp {

	private final ProviderHttp http = new ProviderHttp(Duration.ofSeconds(5), false);

	private final String issuer;

	public IssuerHttp(String issuer) {
		this.issuer = issuer;
	}

	Response get(String path) {
		return send(() -> this.http.get("The issuer at", this.issuer + path, Map.of()));
	}

	Response post(String path, Map<String, String> form) {
		return send(() -> this.http.post("The issuer at", this.issuer + path, Map.of(), form));
	}

	private static Response send(Supplier<ProviderReply> call) {
		try {
			ProviderReply reply = call.get();
			return new Response(reply.source(), reply.status(), Json.readObject(reply.body()).orElse(Map.of()));
		}
		catch (SignInException ex) {
			throw new IssuerUnavailableException(String.valueOf(ex.getMessage()), ex);
		}
	}

	record Response(String source, int status, Map<String, Object> json) {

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
