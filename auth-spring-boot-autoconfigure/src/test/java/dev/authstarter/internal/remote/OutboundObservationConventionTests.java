package dev.authstarter.internal.remote;

import java.net.URI;
import java.util.List;
import java.util.stream.IntStream;

import dev.authstarter.internal.BoundedTagValues;
import org.junit.jupiter.api.Test;

import org.springframework.http.HttpMethod;
import org.springframework.http.client.observation.ClientRequestObservationContext;
import org.springframework.mock.http.client.MockClientHttpRequest;
import org.springframework.mock.http.client.MockClientHttpResponse;

import static org.assertj.core.api.Assertions.assertThat;

class OutboundObservationConventionTests {

	private static OutboundObservationConvention convention(boolean untrustedHosts) {
		return new OutboundObservationConvention("calls", untrustedHosts, new BoundedTagValues(List.of()));
	}

	private static ClientRequestObservationContext call(String host, int status) {
		ClientRequestObservationContext context = new ClientRequestObservationContext(
				new MockClientHttpRequest(HttpMethod.GET, URI.create("https://" + host + "/keys")));
		context.setResponse(new MockClientHttpResponse(new byte[0], status));
		return context;
	}

	@Test
	void hostTagIsBoundedWithAHostForEachTenant() {
		OutboundObservationConvention convention = convention(false);
		assertThat(IntStream.range(0, 200)
			.mapToObj((tenant) -> convention.clientName(call("t" + tenant + ".example", 200)).getValue())
			.distinct()).hasSize(51).startsWith("t0.example").endsWith("other");
	}

	@Test
	void thirdPartyCannotInventStatusTags() {
		assertThat(convention(true).status(call("agent.example", 404)).getValue()).isEqualTo("404");
		assertThat(convention(true).status(call("agent.example", 777)).getValue()).isEqualTo("UNKNOWN");
		assertThat(convention(false).status(call("gateway.example", 520)).getValue()).isEqualTo("520");
	}

}
