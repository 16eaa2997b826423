package dev.authstarter.signin.internal.limit;

import java.time.Duration;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.signin.RateLimiter;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import org.springframework.mock.web.MockHttpServletRequest;

import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class IpRateLimiterTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app().properties("auth.limits.requests-per-ip=1");
	}

	private RateLimiter.Permit request(String address) {
		MockHttpServletRequest request = new MockHttpServletRequest();
		request.setRemoteAddr(address);
		return this.app.bean(IpRateLimiter.class).request(request);
	}

	private void assertLimited(String address) {
		assertThatExceptionOfType(RateLimitException.class).isThrownBy(() -> request(address));
	}

	@Test
	void lateRefundDoesNotComeOutOfTheNextWindow() {
		RateLimiter.Permit slow = request("203.0.113.8");
		advance(Duration.ofMinutes(15));
		request("203.0.113.8");

		slow.refund();

		assertLimited("203.0.113.8");
	}

	@Test
	void refusedAndRefundedAttemptsUseUpNothing() {
		for (int i = 0; i < 12; i++) {
			RateLimiter.Permit permit = request("2001:db8::1");
			assertLimited("2001:db8::1");
			permit.refund();
		}
	}

	@Test
	void ipv4AddressIsTheSameInItsIpv6Spelling() {
		request("203.0.113.8");

		assertLimited("::ffff:203.0.113.8");
	}

	@Test
	void valuesThatAreNoIpAddressShareOneLimit() {
		request("hidden");

		assertLimited("other");
	}

}
