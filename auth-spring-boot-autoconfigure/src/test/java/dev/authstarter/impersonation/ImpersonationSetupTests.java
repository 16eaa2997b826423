package dev.authstarter.impersonation;

import java.time.Duration;
import java.util.List;
import java.util.Optional;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.session.ImpersonationAuthority;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.annotation.AuthenticationPrincipal;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Impersonation with other user stores, session stores and roles. */
class ImpersonationSetupTests {

	@Test
	void springSecurityUserIsThePrincipalAndADisabledActorIsOut() {
		InMemoryUserDetailsManager users = new InMemoryUserDetailsManager(user("ada").build(), user("bob").build());
		try (TestApp app = TestApp.with(UserRoutes.class)
			.bean(UserDetailsService.class, users)
			.properties("auth.providers.login.type=spring-security", "auth.session.renew-every=10m")
			.start()) {
			Visitor ada = app.visitor();
			ada.get("/auth/login/authorize").submit("username", "ada", "password", "correct horse");
			ada.post("/view-as", "name", "bob");
			assertThat(ada.get("/principal").body()).isEqualTo("bob by login:ada");
			assertThat(ada.post("/principal").error()).isEqualTo("impersonation_read_only");
			assertThat(ada.post("/auth/impersonation/stop").visitor().get("/principal").body())
				.isEqualTo("ada by nobody");

			ada.post("/view-as", "name", "bob");
			users.updateUser(user("ada").disabled(true).build());
			app.clock().advance(Duration.ofMinutes(10));
			assertThat(ada.fetch("/principal").status()).isEqualTo(401);
			assertThat(ada.post("/auth/impersonation/stop").visitor().fetch("/principal").status()).isEqualTo(401);
		}
	}

	@Test
	void startAndStopCanBeRepeatedWhicheverStoreCallFails() {
		FaultInjector faults = new FaultInjector();
		try (TestApp app = faults.into(Shop.app(SupportDesk.class)).properties("auth.audit.enabled=true").start()) {
			Visitor ada = app.visitor();
			app.bean(Shop.class).signIn(ada, "ada@example.com");
			for (boolean afterEffect : List.of(false, true)) {
				boolean failed = true;
				for (int call = 0; failed; call++) {
					faults.arm(call, afterEffect);
					if (SupportDesk.impersonate(ada, "bob@example.com").status() != 200) {
						assertThat(ada.get("/").body()).isEqualTo("ada@example.com");
						assertThat(SupportDesk.impersonate(ada, "bob@example.com").status()).isEqualTo(200);
					}
					Visitor copy = ada.copy();
					ada.post("/auth/impersonation/stop");
					Optional<String> failure = faults.disarm();
					ada.post("/auth/impersonation/stop");
					assertThat(List.of(ada.get("/").body(), copy.get("/").body())).as("%s", failure)
						.containsExactly("ada@example.com", "nobody");
					failed = failure.isPresent();
				}
			}
		}
	}

	private static User.UserBuilder user(String name) {
		return User.withUsername(name).password("{noop}correct horse").roles("USER");
	}

	@Test
	void withoutAStoreTheErrorNamesTheSetting() {
		try (TestApp app = TestApp.with(SupportDesk.class, Errors.class)
			.bean(SessionTypes.class, SessionTypes.of(ApiKey.class))
			.properties("auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256))
			.start()) {
			Visitor ada = app.visitor();
			ada.cookies().put("auth-token", app.bean(Sessions.class).create(new ApiKey("ada", "browser")));
			assertThat(SupportDesk.impersonate(ada, "bob@example.com").body()).contains("auth.store.type");
		}
	}

	@Test
	void inTheClientRoleTheErrorNamesTheSetting() {
		try (TestApp app = TestApp.with()
			.properties("auth.client.issuer=http://localhost:1/auth", "auth.client.client-id=web")
			.start()) {
			assertThatExceptionOfType(UnsupportedOperationException.class)
				.isThrownBy(
						() -> app.bean(SessionContext.class).impersonate(new ApiKey("bob", "x"), SupportDesk.REASON))
				.withMessageContaining("auth.client.issuer");
		}
	}

	@RestController
	record UserRoutes(SessionContext context, SpringSecurityUsers users) {

		@PostMapping("/view-as")
		void viewAs(@RequestParam String name) {
			this.context.impersonate(this.users.findSession("login", name).orElseThrow(), SupportDesk.REASON);
		}

		@RequestMapping("/principal")
		String principal(@AuthenticationPrincipal UserDetails user, Authentication authentication) {
			return user.getUsername() + " by " + ImpersonationAuthority.actorOf(authentication).orElse("nobody");
		}

	}

	@RestControllerAdvice
	static class Errors {

		@ExceptionHandler
		String message(UnsupportedOperationException failure) {
			return failure.getMessage();
		}

	}

}
