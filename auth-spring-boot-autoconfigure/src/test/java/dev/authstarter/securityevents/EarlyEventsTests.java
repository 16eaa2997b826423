package dev.authstarter.securityevents;

import java.io.IOException;
import java.time.Duration;
import java.util.Map;

import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignIns;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.web.AuthConfigurer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.context.annotation.Bean;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.DefaultAuthenticationEventPublisher;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.authentication.event.AbstractAuthenticationFailureEvent;
import org.springframework.security.authentication.event.AuthenticationFailureLockedEvent;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.AuthenticationException;
import org.springframework.security.core.context.SecurityContextHolder;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

import static dev.authstarter.fixtures.ExistingApp.signIn;
import static dev.authstarter.securityevents.RecordedEvents.successOf;
import static org.assertj.core.api.Assertions.assertThat;

/** An application whose own {@code AuthenticationManager} publishes events. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class EarlyEventsTests {

	private final UserTable table = new UserTable().put("ada", "ROLE_USER");

	private final RecordedEvents events = new RecordedEvents();

	private final ScriptedProvider custom = new ScriptedProvider("custom");

	private final TestApp app = ExistingApp.app(Security.class, OwnLogin.class)
		.bean(UserTable.class, this.table)
		.bean(RecordedEvents.class, this.events)
		.bean(Provider.class, this.custom)
		.properties("auth.second-factor.mode=optional", "auth.keys.algorithm=ES256")
		.start();

	private final Manager manager = this.app.bean(Manager.class);

	@BeforeEach
	void reset() {
		publishWith(this.app.bean(DefaultAuthenticationEventPublisher.class));
		this.app.bean(Accounts.class).delete("login:ada");
		this.app.clock().advance(Duration.ofDays(2));
		this.events.take();
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	private void publishWith(DefaultAuthenticationEventPublisher publisher) {
		this.manager.delegate().setAuthenticationEventPublisher(publisher);
	}

	private AccountScript.Phone enableMfa() {
		AccountScript.Phone phone = new AccountScript(ExistingApp.signedIn(this.app, "ada"), this.app.clock()).addApp();
		this.events.take();
		return phone;
	}

	private void enterCode(Visitor visitor, AccountScript.Phone phone) {
		AccountScript.call(visitor, AccountScript.FACTOR, "verify", "code", phone.code());
		assertThat(visitor.fetch("/who").status()).isEqualTo(200);
	}

	@Test
	void managersSuccessIsHeldBackUntilMfa() {
		AccountScript.Phone phone = enableMfa();
		Visitor visitor = ExistingApp.signedIn(this.app, "ada");
		assertThat(this.events.take()).isEmpty();
		enterCode(visitor, phone);
		assertThat(this.events.take()).containsExactly(successOf("ada"));
	}

	@Test
	void managersFailureIsPublishedOnceAndWithoutThePassword() {
		signIn(this.app.visitor(), "ada", "wrong");
		AbstractAuthenticationFailureEvent event = (AbstractAuthenticationFailureEvent) this.events.all.get(0);
		assertThat(this.events.take()).containsExactly("BadCredentials ada");
		assertThat(event.getAuthentication().getCredentials()).isNull();
		assertThat(event.getException().getAuthenticationRequest().getCredentials()).isNull();
	}

	@Test
	void applicationsPublisherMapsItsOwnException() {
		signIn(this.app.visitor(), "suspended", "any");
		assertThat(this.events.take()).containsExactly("Locked suspended");
	}

	@Test
	void publisherThatIsNoBeanPublishesEarlyButNothingIsRepeated() {
		AccountScript.Phone phone = enableMfa();
		publishWith(new DefaultAuthenticationEventPublisher(this.app.context()));
		signIn(this.app.visitor(), "ada", "wrong");
		Visitor visitor = ExistingApp.signedIn(this.app, "ada");
		assertThat(this.events.take()).containsExactly("BadCredentials ada", "Success ada");
		enterCode(visitor, phone);
		assertThat(this.events.take()).containsExactly("InteractiveSuccess ada");
	}

	@Test
	void customProviderThatAsksTheManagerGivesOneEventForEachOutcome() {
		this.custom.script = (flow) -> {
			flow.rateLimiter().guess("ada");
			try {
				this.manager.authenticate(token(flow.field("password").orElseThrow()));
				return Outcome.finish(Identity.withSubject("ada").build());
			}
			catch (AuthenticationException ex) {
				throw new SignInException("invalid_password", "The password is wrong");
			}
		};
		this.app.visitor().post("/auth/custom/authorize", "password", "wrong");
		this.app.visitor().post("/auth/custom/authorize", "password", "ada-password");
		assertThat(this.events.take()).containsExactly("BadCredentials ada", "Success custom:ada",
				"InteractiveSuccess custom:ada");
	}

	@Test
	void springLoginWithTheSuccessHandlerIsReportedOnceAfterMfa() {
		AccountScript.Phone phone = enableMfa();
		Visitor visitor = this.app.visitor();
		visitor.post("/form", "username", "ada", "password", "wrong");
		visitor.post("/form", "username", "ada", "password", "ada-password");
		assertThat(this.events.take()).filteredOn((event) -> !event.startsWith("SessionFixation"))
			.containsExactly("BadCredentials ada");
		enterCode(visitor, phone);
		assertThat(this.events.take()).containsExactly(successOf("ada"));
	}

	@Test
	void controllersOwnSuccessStandsInOnlyForTheSameUser() {
		this.table.put("bob");
		this.app.visitor().post("/own", "as", "ada");
		assertThat(this.events.take()).containsExactly(successOf("ada"));
		this.app.visitor().post("/own", "as", "bob");
		assertThat(this.events.take()).containsExactly("Success ada", "Success bob", "InteractiveSuccess bob");
	}

	@Test
	void interactiveEventLeavesTheSecurityContextAsItWas() {
		this.app.visitor().post("/own", "as", "ada");
		assertThat(this.app.bean(OwnLogin.class).afterwards).isEqualTo("anonymousUser");
	}

	@Test
	void authenticationOutsideASignInPublishesAsUsual() {
		this.manager.authenticate(token("ada-password"));
		assertThat(this.events.take()).containsExactly("Success ada");
	}

	private static Authentication token(String password) {
		return UsernamePasswordAuthenticationToken.unauthenticated("ada", password);
	}

	static class Security {

		@Bean
		DefaultAuthenticationEventPublisher publisher() {
			DefaultAuthenticationEventPublisher publisher = new DefaultAuthenticationEventPublisher();
			publisher.setAdditionalExceptionMappings(
					Map.of(SuspendedException.class, AuthenticationFailureLockedEvent.class));
			return publisher;
		}

		@Bean
		SecurityFilterChain chain(HttpSecurity http, SignIns signIns) {
			return http.with(AuthConfigurer.sessions())
				.csrf((csrf) -> csrf.ignoringRequestMatchers("/form", "/own"))
				.formLogin((form) -> form.loginProcessingUrl("/form")
					.successHandler(signIns.successHandler().provider("login")))
				.build();
		}

		@Bean
		Manager manager(UserTable table) {
			return new Manager(new ProviderManager(new DaoAuthenticationProvider(table)));
		}

	}

	@RestController
	static class OwnLogin {

		volatile String afterwards;

		private final BeanFactory beans;

		OwnLogin(BeanFactory beans) {
			this.beans = beans;
		}

		@PostMapping("/own")
		void signIn(HttpServletRequest request, HttpServletResponse response) throws IOException {
			this.beans.getBean(Manager.class).authenticate(token("ada-password"));
			this.beans.getBean(SignIns.class)
				.complete(Identity.withSubject(request.getParameter("as")).provider("login").build(), request,
						response);
			this.afterwards = SecurityContextHolder.getContext().getAuthentication().getName();
		}

	}

	record Manager(ProviderManager delegate) implements AuthenticationManager {

		@Override
		public Authentication authenticate(Authentication token) {
			if (token.getName().equals("suspended")) {
				throw new SuspendedException();
			}
			return this.delegate.authenticate(token);
		}

	}

	static final class SuspendedException extends AuthenticationException {

		SuspendedException() {
			super("Suspended");
		}

	}

}
