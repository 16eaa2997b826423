package dev.authstarter.internal.remote;

import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.internal.BoundedTagValues;
import io.micrometer.observation.ObservationRegistry;

import org.springframework.boot.http.client.HttpClientSettings;
import org.springframework.boot.http.client.HttpRedirects;
import org.springframework.boot.ssl.SslBundle;
import org.springframework.boot.ssl.SslBundleKey;
import org.springframework.boot.ssl.SslManagerBundle;
import org.springframework.boot.ssl.SslStoreBundle;
import org.springframework.http.converter.ByteArrayHttpMessageConverter;
import org.springframework.web.client.RestClient;

/**
 * Creates the clients for all outbound calls. The application's
 * {@code RestClient.Builder}, customizers and {@code spring.http.clients} settings are
 * deliberately not used: they could add its own credentials to calls to third parties, or
 * follow a redirect past the SSRF check.
 */
public final class OutboundClientFactory {

	private final BoundedTagValues hostTags = new BoundedTagValues(List.of());

	private final Supplier<HttpClientSettings> settings;

	private final SsrfGuard ssrfGuard;

	private final Supplier<ObservationRegistry> observations;

	private final String observationName;

	private final Clock clock;

	public OutboundClientFactory(Supplier<HttpClientSettings> settings, SsrfGuard ssrfGuard,
			Supplier<ObservationRegistry> observations, String observationName, Clock clock) {
		this.settings = settings;
		this.ssrfGuard = ssrfGuard;
		this.observations = observations;
		this.observationName = observationName;
		this.clock = clock;
	}

	public OutboundClient create(OutboundLimits limits) {
		// A trace's id and baggage are not sent to hosts that a third party chose.
		Supplier<ObservationRegistry> traces = limits.publicOnly() ? () -> ObservationRegistry.NOOP : this.observations;
		return new OutboundClient(limits, () -> newConnection(limits), this.ssrfGuard, traces, this.clock);
	}

	public Clock clock() {
		return this.clock;
	}

	// Its successor, disableDefaults, is missing from early Spring Boot 4.0 releases.
	@SuppressWarnings("removal")
	OutboundConnection newConnection(OutboundLimits limits) {
		HttpClientSettings settings = this.settings.get().withRedirects(HttpRedirects.DONT_FOLLOW);
		SslBundle bundle = settings.sslBundle();
		if (bundle != null && limits.publicOnly()) {
			settings = settings.withSslBundle(withoutClientCertificate(bundle));
		}
		RestClient.Builder restClient = RestClient.builder()
			.messageConverters(List.of(new ByteArrayHttpMessageConverter()))
			.observationRegistry(this.observations.get())
			.observationConvention(
					new OutboundObservationConvention(this.observationName, limits.publicOnly(), this.hostTags));
		return new OutboundConnection(settings, restClient, limits);
	}

	/** A third party must not be able to call a host of its choice in our name. */
	private static SslBundle withoutClientCertificate(SslBundle bundle) {
		return SslBundle.of(SslStoreBundle.NONE, SslBundleKey.NONE, bundle.getOptions(), bundle.getProtocol(),
				SslManagerBundle.from(bundle.getManagers().getTrustManagerFactory()));
	}

}
