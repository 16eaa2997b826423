package dev.authstarter.signin.internal.flow;

import dev.authstarter.internal.Json;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Nodes of 0.1.0 and of today read each other's flows. */
class FlowStateTests {

	@ParameterizedTest
	@ValueSource(strings = { "{\"id\":\"a\"}", "{\"id\":\"a\",\"provider\":\"p\",\"domains\":[]}",
			"""
					{"id":"a","provider":"p","savedAt":5,"sequence":2,"redirectTo":"/x","parameters":{"b":"c"},"client":{"client_id":"web"},
					"sessionId":"s","linking":true,"routed":true,"tenant":"t","domains":["example.com"],"expectedName":"state",
					"expectedValue":"v","values":{"d":"e"}}""" })
	void jsonIsThatOfTheFirstRelease(String json) {
		FlowState flow = Json.read(json, FlowState.class);
		assertThat(flow.providerState().values()).isNotNull();
		assertThat(flow.request().parameters()).isNotNull();
		assertThat(Json.tree(Json.write(flow))).isEqualTo(Json.tree(json));
	}

}
