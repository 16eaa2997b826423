package dev.authstarter.internal.remote;

import java.net.URI;
import java.util.Locale;
import java.util.Objects;

import dev.authstarter.internal.BoundedTagValues;
import io.micrometer.common.KeyValue;

import org.springframework.http.HttpStatus;
import org.springframework.http.client.ClientHttpRequest;
import org.springframework.http.client.observation.ClientHttpObservationDocumentation.HighCardinalityKeyNames;
import org.springframework.http.client.observation.ClientHttpObservationDocumentation.LowCardinalityKeyNames;
import org.springframework.http.client.observation.ClientRequestObservationContext;
import org.springframework.http.client.observation.DefaultClientRequestObservationConvention;

/** Spring's usual tags, without secrets and with a bounded number of values. */
final class OutboundObservationConvention extends DefaultClientRequestObservationConvention {

	static final String ENDPOINT_NAME = OutboundObservationConvention.class.getName() + ".endpointName";

	private final boolean untrustedHosts;

	private final BoundedTagValues hosts;

	OutboundObservationConvention(String name, boolean untrustedHosts, BoundedTagValues hosts) {
		super(name);
		this.untrustedHosts = untrustedHosts;
		this.hosts = hosts;
	}

	/** A path may differ by tenant, so "The key set" is tagged as {@code key-set}. */
	@Override
	protected KeyValue uri(ClientRequestObservationContext context) {
		String name = String.valueOf(request(context).getAttributes().get(ENDPOINT_NAME)).toLowerCase(Locale.ROOT);
		return LowCardinalityKeyNames.URI.withValue(name.replaceAll("^the | at$|'s", "").replace(' ', '-'));
	}

	/**
	 * Even trusted hosts are many, if each tenant has a provider or client of its own.
	 */
	@Override
	protected KeyValue clientName(ClientRequestObservationContext context) {
		return LowCardinalityKeyNames.CLIENT_NAME.withValue(
				this.untrustedHosts ? KeyValue.NONE_VALUE : this.hosts.limit(super.clientName(context).getValue()));
	}

	/** A third party's host can answer with any three digits. */
	@Override
	protected KeyValue status(ClientRequestObservationContext context) {
		KeyValue status = super.status(context);
		boolean unregistered = status.getValue().matches("\\d+")
				&& HttpStatus.resolve(Integer.parseInt(status.getValue())) == null;
		return (this.untrustedHosts && unregistered) ? LowCardinalityKeyNames.STATUS.withValue("UNKNOWN") : status;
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
