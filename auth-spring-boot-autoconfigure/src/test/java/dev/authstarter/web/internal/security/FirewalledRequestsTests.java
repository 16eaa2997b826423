package dev.authstarter.web.internal.security;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.junit.jupiter.api.Test;

import org.springframework.mock.web.MockHttpServletRequest;
import org.springframework.security.web.firewall.StrictHttpFirewall;
import org.springframework.security.web.servletapi.SecurityContextHolderAwareRequestWrapper;

import static org.assertj.core.api.Assertions.assertThat;

class FirewalledRequestsTests {

	private final MockHttpServletRequest container = new MockHttpServletRequest("GET", "/");

	private final HttpServletRequest firewalled = new StrictHttpFirewall().getFirewalledRequest(this.container);

	@Test
	void passesOverSpringSecuritysOwnWrappers() {
		assertThat(FirewalledRequests.unwrap(new SecurityContextHolderAwareRequestWrapper(this.firewalled, "ROLE_")))
			.isSameAs(this.container);
	}

	@Test
	void keepsWhatTheApplicationWrappedInTheChain() {
		HttpServletRequest own = new SecurityContextHolderAwareRequestWrapper(
				new HttpServletRequestWrapper(this.firewalled), "ROLE_");
		assertThat(FirewalledRequests.unwrap(own)).isSameAs(own);
	}

	@Test
	void keepsWhatTheApplicationWrappedBeforeTheChain() {
		HttpServletRequest own = new HttpServletRequestWrapper(this.container);
		assertThat(FirewalledRequests.unwrap(new StrictHttpFirewall().getFirewalledRequest(own))).isSameAs(own);
	}

}
