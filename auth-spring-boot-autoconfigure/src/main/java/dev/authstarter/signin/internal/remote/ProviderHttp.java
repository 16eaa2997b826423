package dev.authstarter.signin.internal.remote;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

import com.nimbusds.jose.jwk.JWK;
import dev.authstarter.internal.remote.CachedDocument;
import dev.authstarter.internal.remote.OutboundClient;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.internal.remote.OutboundException;
import dev.authstarter.internal.remote.OutboundLimits;
import dev.authstarter.internal.remote.RemoteKeySet;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;

import org.springframework.http.MediaType;

/** An {@link OutboundClient} whose failures become a {@code provider_error}. */
public final class ProviderHttp {

	public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

	/**
	 * A key that the provider has withdrawn is trusted for at most six hours of an
	 * outage.
	 */
	private static final CachedDocument.Lifetimes LIFETIMES = new CachedDocument.Lifetimes(Duration.ofHours(1),
			Duration.ofHours(6), Duration.ofSeconds(10), Duration.ZERO);

	private final OutboundClient http;

	private final Clock clock;

	private final Duration timeout;

	public ProviderHttp(OutboundClientFactory clients, Duration timeout, boolean publicOnly) {
		// Three timeouts open the circuit, so that one does not block the user's retry.
		this.http = clients.create(new OutboundLimits(timeout, 512, 40, 3, publicOnly));
		this.clock = clients.clock();
		this.timeout = timeout;
	}

	/** The longest that one call can take. */
	public Duration timeout() {
		return this.timeout;
	}

	public ProviderResponse get(String endpointName, String url, Map<String, String> headers) {
		return new ProviderResponse(translateFailure(() -> this.http.get(endpointName, url, headers)));
	}

	public ProviderResponse post(String endpointName, String url, Map<String, String> headers,
			Map<String, String> form) {
		return new ProviderResponse(translateFailure(() -> this.http.post(endpointName, url, headers, form)));
	}

	public <T> Supplier<T> metadata(Supplier<String> url, Function<Map<String, Object>, T> reader) {
		CachedDocument<T> metadata = new CachedDocument<>("The provider's metadata",
				() -> reader.apply(new ProviderResponse(
						this.http.getFollowingRedirects("Discovery at", url.get(), MediaType.APPLICATION_JSON_VALUE))
					.json(List.of())),
				LIFETIMES, this.clock);
		return () -> translateFailure(metadata::get);
	}

	public RemoteKeySet<List<JWK>> keys(Supplier<String> url) {
		return new RemoteKeySet<>(this.http, url, List::copyOf, LIFETIMES, this.clock);
	}

	public static <T> T translateFailure(Supplier<T> call) {
		try {
			return call.get();
		}
		catch (OutboundException ex) {
			throw failure(String.valueOf(ex.getMessage()));
		}
	}

	public static SignInException failure(String detail) {
		return new SignInException(ErrorCodes.PROVIDER_ERROR, detail);
	}

}
