package dev.authstarter.web;

import java.util.function.Function;

import dev.authstarter.support.TestApp;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.junit.jupiter.api.Test;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.core.Ordered;

import static org.assertj.core.api.Assertions.assertThat;

class InboxAccessTests {

	@Test
	void anotherMachineIsRefusedThoughItAsksForLocalhost() {
		FilterRegistrationBean<Filter> peers = new FilterRegistrationBean<>((request, response, chain) -> chain
			.doFilter(new HttpServletRequestWrapper((HttpServletRequest) request) {
				@Override
				public String getRemoteAddr() {
					return getHeader("Peer");
				}
			}, response));
		peers.setOrder(Ordered.HIGHEST_PRECEDENCE);

		try (TestApp app = TestApp.with()
			.properties("auth.providers.link=", "auth.messages.sender=inbox")
			.bean(FilterRegistrationBean.class, peers)
			.start()) {
			Function<String, Integer> status = (
					peer) -> app.visitor().request("GET", "/auth/inbox").header("Peer", peer).send().status();

			assertThat(status.apply("127.0.0.1")).isEqualTo(200);
			assertThat(status.apply("192.0.2.7")).isEqualTo(404);
			assertThat(app.visitor().fetch("/orders").status()).isEqualTo(401);
		}
	}

}
