package dev.authstarter.internal.remote;

import java.net.URI;
import java.util.Locale;
import java.util.Objects;

import io.micrometer.common.KeyValue;

import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.observation.ClientHttpObservationDocumentation.HighCardinalityKeyNames;
import org.springframework.http.client.observation.ClientHttpObservationDocumentation.LowCardinalityKeyNames;
import org.springframework.http.client.observation.ClientRequestObservationContext;
import org.springframework.http.client.observation.DefaultClientRequestObservationConvention;

/** Spring's usual tags, without secrets and with a bounded number of values. */
final class OutboundObservationConvention extends DefaultClientRequestObservationConvention {

	static final String ENDPOINT_NAME = OutboundObservationConvention.class.getName() + ".endpointName";

	private final boolean untrustedHosts;

	OutboundObservationConvention(String name, boolean untrustedHosts) {
		super(name);
		this.untrustedHosts = untrustedHosts;
	}

	/** A path may differ by tenant, so "The key set" is tagged as {@code key-set}. */
	@Override
	protected KeyValue uri(ClientRequestObservationContext context) {
		String name = String.valueOf(request(context).getAttributes().get(ENDPOINT_NAME)).toLowerCase(Locale.ROOT);
		return LowCardinalityKeyNames.URI.withValue(name.replaceAll("^the | at$|'s", "").replace(' ', '-'));
	}

	@Override
	protected KeyValue clientName(ClientRequestObservationContext context) {
		return this.untrustedHosts ? LowCardinalityKeyNames.CLIENT_NAME.withValue(KeyValue.NONE_VALUE)
				: super.clientName(context);
	}

	/** Omits the query and user information, which may hold credentials. */
	@Override
	protected KeyValue requestUri(ClientRequestObservationContext context) {
		URI uri = request(context).getURI();
		String authority = uri.getHost() + ((uri.getPort() != -1) ? ":" + uri.getPort() : "");
		return HighCardinalityKeyNames.HTTP_URL.withValue(uri.getScheme() + "://" + authority + uri.getRawPath());
	}

	private static ClientHttpRequest request(ClientRequestObservationContext context) {
		return Objects.requireNonNull(context.getCarrier());
	}

}
