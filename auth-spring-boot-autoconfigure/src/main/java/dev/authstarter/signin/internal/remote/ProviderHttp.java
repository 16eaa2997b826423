package dev.authstarter.signin.internal.remote;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

import com.nimbusds.jose.jwk.JWK;
import dev.authstarter.internal.remote.CallLimits;
import dev.authstarter.internal.remote.Fetched;
import dev.authstarter.internal.remote.PublicNetwork;
import dev.authstarter.internal.remote.RemoteException;
import dev.authstarter.internal.remote.RemoteHttp;
import dev.authstarter.internal.remote.RemoteKeys;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;

import org.springframework.http.MediaType;

/** {@link RemoteHttp} for a provider: no reply is a {@code provider_error}. */
public final class ProviderHttp {

	public static final Duration DEFAULT_TIMEOUT = Duration.ofSeconds(10);

	/** A withdrawn key lasts no longer than the last good copy bridges an outage. */
	private static final Fetched.Ages AGES = new Fetched.Ages(Duration.ofHours(1), Duration.ofHours(6),
			Duration.ofSeconds(10), Duration.ZERO);

	private static final int MAX_KILOBYTES = 512;

	private static final int MAX_CALLS = 40;

	/** More than one, so that a person's second try is not refused for the first. */
	private static final int TIMEOUTS_UNTIL_PAUSE = 3;

	private final RemoteHttp http;

	private final Clock clock;

	/**
	 * @param publicOnly whether somebody other than the application's owner chose the
	 * URLs
	 */
	public ProviderHttp(Duration timeout, boolean publicOnly, Clock clock) {
		this(timeout, publicOnly, new PublicNetwork(false), clock);
	}

	/**
	 * @param network judges each URL, if only public ones are allowed
	 */
	public ProviderHttp(Duration timeout, boolean publicOnly, PublicNetwork network, Clock clock) {
		this.http = new RemoteHttp(new CallLimits(timeout, MAX_KILOBYTES, MAX_CALLS, TIMEOUTS_UNTIL_PAUSE, publicOnly),
				network, clock);
		this.clock = clock;
	}

	public ProviderReply get(String what, String url, Map<String, String> headers) {
		return new ProviderReply(calling(() -> this.http.get(what, url, headers)));
	}

	public ProviderReply post(String what, String url, Map<String, String> headers, Map<String, String> form) {
		return new ProviderReply(calling(() -> this.http.post(what, url, headers, form)));
	}

	/** The discovery document, which is fetched and read on first use. */
	public <T> Supplier<T> metadata(Supplier<String> url, Function<Map<String, Object>, T> reader) {
		Fetched<T> fetched = new Fetched<>("The metadata",
				() -> reader.apply(new ProviderReply(
						this.http.getPublished("Discovery at", url.get(), MediaType.APPLICATION_JSON_VALUE))
					.json(List.of())),
				AGES, this.clock);
		return () -> calling(fetched::get);
	}

	public RemoteKeys<List<JWK>> keys(Supplier<String> url) {
		return new RemoteKeys<>(this.http, url, List::copyOf, AGES, this.clock);
	}

	/** Runs what may call the provider. */
	public static <T> T calling(Supplier<T> call) {
		try {
			return call.get();
		}
		catch (RemoteException ex) {
			throw failure(String.valueOf(ex.getMessage()));
		}
	}

	/** The error for a provider that is down or makes no sense. */
	public static SignInException failure(String detail) {
		return new SignInException(ErrorCodes.PROVIDER_ERROR, detail);
	}

}
