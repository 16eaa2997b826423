package dev.authstarter.internal.http;

import org.junit.jupiter.api.Test;

import org.springframework.mock.web.MockHttpServletRequest;

import static org.assertj.core.api.Assertions.assertThat;

class RequestsTests {

	private final MockHttpServletRequest request = new MockHttpServletRequest("GET", "/orders");

	@Test
	void userAgentIsOptional() {
		assertThat(Requests.userAgent(this.request)).isNull();
	}

	@Test
	void upgradeToAWebSocketIsUnsafeAndToHttp2IsNot() {
		this.request.addHeader("Upgrade", "h2c");
		assertThat(Requests.isUnsafe(this.request)).isFalse();

		this.request.removeHeader("Upgrade");
		this.request.addHeader("Upgrade", "WebSocket");
		assertThat(Requests.isUnsafe(this.request)).isTrue();
	}

	@Test
	void scriptThatAsksForHtmlIsNoNavigation() {
		this.request.addHeader("Accept", "text/html");
		this.request.addHeader("X-Requested-With", "XMLHttpRequest");

		assertThat(Requests.isNavigation(this.request)).isFalse();
	}

}
