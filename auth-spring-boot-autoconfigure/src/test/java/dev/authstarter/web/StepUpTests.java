package dev.authstarter.web;

import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.Callable;

import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.Session;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.StepUp;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.web.servlet.ServletRegistrationBean;
import org.springframework.context.annotation.AnnotatedBeanDefinitionReader;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Import;
import org.springframework.mock.web.MockServletContext;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.security.authorization.AllRequiredFactorsAuthorizationManager;
import org.springframework.security.config.annotation.method.configuration.EnableMethodSecurity;
import org.springframework.security.config.annotation.web.builders.HttpSecurity;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.access.intercept.RequestAuthorizationContext;
import org.springframework.web.bind.annotation.ExceptionHandler;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.bind.annotation.RestControllerAdvice;
import org.springframework.web.context.support.AnnotationConfigWebApplicationContext;
import org.springframework.web.context.support.GenericWebApplicationContext;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;

import static org.assertj.core.api.Assertions.assertThat;

class StepUpTests {

	private static final User ADA = User.of("ada@example.com");

	private static final String ERROR = "insufficient_user_authentication";

	private static TestApp app;

	private final Visitor ada = app.visitor();

	@BeforeAll
	static void start() {
		app = Shop
			.app(Guarded.class, Inheriting.class, Proxied.class, Dispatchers.class, CatchAll.class, Rules.class,
					Expressions.class)
			.bean(Provider.class, new InstantProvider())
			.properties("auth.providers.link.hidden=true", "auth.keys.algorithm=ES256",
					"auth.second-factor.mode=optional", "shop.max-age=10m")
			.start();
	}

	@AfterAll
	static void stop() {
		app.close();
	}

	@BeforeEach
	void reset() {
		app.bean(Shop.class).reset();
	}

	@ParameterizedTest
	@ValueSource(strings = { "/recent", "/meta", "/placeholder", "/interface", "/superclass", "/class", "/proxied",
			"/child/who", "/apart/who" })
	void annotationIsEnforcedInEveryPosition(String path) {
		assertThat(call(path, token(600, "pwd")).status()).isEqualTo(200);
		Answer stale = call(path, token(601, "pwd"));
		assertThat(stale.status()).isEqualTo(401);
		assertThat(stale.header("WWW-Authenticate")).isEqualTo("Bearer error=\"" + ERROR + "\", max_age=\"600\"");
		assertThat(stale.error()).isEqualTo(ERROR);
		assertThat(call(path, app.bean(Sessions.class).create(ADA)).error()).isEqualTo(ERROR);
		assertThat(this.ada.fetch(path).error()).isEqualTo("no_session");
		assertThat(this.ada.get(path).location()).isEqualTo(app.url("/auth?redirect_to=" + Visitor.encode(path)));
	}

	@Test
	void classAndMethodBothApply() {
		assertThat(call("/both", token(0, "pwd")).header("WWW-Authenticate"))
			.endsWith("acr_values=\"mfa\", max_age=\"600\"");
		assertThat(call("/both", token(601, "pwd", "otp", "mfa")).status()).isEqualTo(401);
		assertThat(call("/both", token(0, "pwd", "otp", "mfa")).status()).isEqualTo(200);
	}

	@Test
	void isEnforcedBeforeBindingAndOnlyOnAnnotatedMethods() {
		assertThat(call("/recent?n=x", token(601, "pwd")).error()).isEqualTo(ERROR);
		assertThat(call("/recent?n=x", token(0, "pwd")).body()).isEqualTo("caught");
		assertThat(call("/api/me", token(601, "pwd")).status()).isEqualTo(200);
	}

	@Test
	void authorizedAsyncWorkMayOutlastMaxAge() {
		assertThat(call("/slow", token(0, "pwd")).body()).isEqualTo("done");
	}

	@Test
	void navigationReauthenticatesAndReturns() {
		hold(token(601, "pwd"));
		Answer sent = this.ada.get("/recent?n=1&q=a%26b");
		assertThat(sent.location()).startsWith(app.url("/auth?prompt=login&"));
		assertThat(confirm(sent).url()).isEqualTo(app.url("/recent?n=1&q=a%26b"));
		assertThat(this.ada.get("/recent").status()).isEqualTo(200);
	}

	@ParameterizedTest
	@CsvSource({ "/profile?tab=keys,/profile?tab=keys", "https://other.example/profile,/", "//other.example/,/",
			".other.example/,/" })
	void formPostReturnsToASameOriginReferrer(String referrer, String end) {
		hold(token(601, "pwd"));
		Answer sent = this.ada.request("POST", "/recent")
			.header("Referer", referrer.startsWith("https") ? referrer : app.url(referrer))
			.send();
		assertThat(sent.status()).isEqualTo(303);
		assertThat(confirm(sent).url()).isEqualTo(app.url(end));
	}

	@Test
	void insufficientReauthenticationEndsOnTheErrorPage() {
		hold(token(601, "pwd"));
		app.bean(Shop.class).handler = (signIn) -> SignInResult.session(ADA)
			.asParameter()
			.redirectTo(Answer.query(this.ada.get("/recent").location()).get("redirect_to"));
		Answer end = confirm(this.ada.get("/recent"));
		assertThat(end.status()).isEqualTo(403);
		assertThat(end.error()).isEqualTo(ERROR);
		assertThat(end.html().expectFirst("#retry").attr("href")).isEqualTo(this.ada.get("/recent").location());
	}

	@Test
	void missingFactorAloneNeedsNoNewSignInAndIsAskedForOnce() {
		hold(token(5000, "pwd"));
		String sent = this.ada.get("/strong").location();
		assertThat(sent).startsWith(app.url("/auth/factor?"));
		String back = Answer.query(sent).get("redirect_to");
		assertThat(this.ada.get(back).error()).isEqualTo(ERROR);
		assertThat(this.ada.get(back.replace("after=factor", "after=sign-in")).location()).isEqualTo(sent);
		hold(token(5000, "pwd", "otp", "mfa"));
		assertThat(this.ada.open(back).url()).isEqualTo(app.url("/strong"));
		hold(app.bean(Sessions.class).create(ADA));
		assertThat(this.ada.get("/strong").location()).startsWith(app.url("/auth?prompt=login&acr_values=mfa&"));
	}

	@Test
	void returnRouteRejectsAnExternalTargetAndAMalformedMaxAge() {
		hold(token(0, "pwd"));
		assertThat(this.ada.get("/auth/step-up?after=sign-in&redirect_to=https://other.example").location())
			.isEqualTo(app.url("/"));
		assertThat(this.ada.get("/auth/step-up?after=sign-in&max_age=soon").error()).isEqualTo("invalid_request");
	}

	@Test
	void sessionExposesAuthTimeAmrAndFactorAuthorities() {
		assertThat(call("/facts", token(60, "email", "otp", "mfa", "unheard-of")).body())
			.isEqualTo("%s [email, otp, mfa, unheard-of] [SESSION_user, FACTOR_OTT, FACTOR_OTP, FACTOR_MFA]"
				.formatted(app.clock().instant().getEpochSecond() - 60));
		assertThat(call("/facts", app.bean(Sessions.class).create(ADA)).body()).isEqualTo("0 [] [SESSION_user]");
	}

	@Test
	void springSecurityFactorRulesLeadToAStepUp() {
		assertThat(call("/rule/password", token(60, "pwd")).status()).isEqualTo(200);
		assertThat(call("/rule/password", token(301, "pwd")).header("WWW-Authenticate")).endsWith("max_age=\"300\"");
		assertThat(call("/rule/mfa", token(60, "swk", "mfa")).status()).isEqualTo(200);
		assertThat(call("/rule/mfa", token(60, "pwd")).header("WWW-Authenticate")).endsWith("acr_values=\"mfa\"");
		assertThat(call("/rule/x509", token(60, "pwd")).error()).isEqualTo("forbidden");
		hold(token(60, "pwd"));
		assertThat(this.ada.get("/rule/mfa").location()).startsWith(app.url("/auth/factor?"));
	}

	@Test
	void expressionThatNamesASecondFactorLeadsToAStepUpOnce() {
		hold(token(60, "pwd"));
		assertThat(this.ada.get("/expression/mfa").location()).startsWith(app.url("/auth/factor?"));
		assertThat(call("/expression/admin", token(60, "pwd")).header("WWW-Authenticate"))
			.endsWith("acr_values=\"mfa\"");
		assertThat(call("/expression/mfa", token(60, "swk", "mfa")).status()).isEqualTo(200);
		assertThat(call("/expression/admin", token(60, "swk", "mfa")).error()).isEqualTo("forbidden");
		assertThat(call("/expression/role", token(60, "pwd")).error()).isEqualTo("forbidden");
	}

	@Test
	void ruleThatReauthenticationCannotSatisfyEndsOnTheErrorPage() {
		hold(token(301, "pwd"));
		Answer end = confirm(this.ada.get("/rule/password"));
		assertThat(app.bean(Shop.class).signIns).hasSize(1);
		assertThat(end.status()).isEqualTo(403);
		assertThat(end.error()).isEqualTo(ERROR);
	}

	private static Answer confirm(Answer sent) {
		return sent.follow().click("[data-provider=instant]").follow();
	}

	private Answer call(String path, String token) {
		return app.visitor().request("GET", path).bearer(token).send();
	}

	private void hold(String token) {
		this.ada.cookies().put("auth-token", token);
	}

	private static String token(long age, String... amr) {
		SessionIssuer issuer = app.bean(SessionIssuer.class);
		SessionRow row = issuer.draft(ADA, null, null, SessionRow.Delivery.COOKIE, SessionRow.Source.APPLICATION
			.with(new Assurance(app.clock().instant().getEpochSecond() - age, List.of(amr))));
		issuer.save(row);
		return issuer.token(row);
	}

	@Retention(RetentionPolicy.RUNTIME)
	@StepUp(maxAge = "10m")
	@interface Sensitive {

	}

	@RestController
	static class Guarded {

		@StepUp(maxAge = "10m")
		@RequestMapping("/recent")
		String recent(@RequestParam(defaultValue = "0") int n) {
			return "recent " + n;
		}

		@Sensitive
		@GetMapping("/meta")
		void meta() {
		}

		@StepUp(maxAge = "${shop.max-age}")
		@GetMapping("/placeholder")
		void placeholder() {
		}

		@StepUp(secondFactor = true)
		@GetMapping("/strong")
		void strong() {
		}

		@Sensitive
		@GetMapping("/slow")
		Callable<String> slow() {
			return () -> {
				app.clock().advance(Duration.ofMinutes(11));
				return "done";
			};
		}

		@GetMapping({ "/facts", "/rule/*" })
		String facts(@AuthSession Session<User> session, Authentication authentication) {
			return session.authTime().map(Instant::getEpochSecond).orElse(0L) + " " + session.amr() + " "
					+ authentication.getAuthorities().stream().map(GrantedAuthority::getAuthority).toList();
		}

	}

	interface Api {

		@Sensitive
		@GetMapping("/interface")
		void declared();

	}

	abstract static class Base {

		@Sensitive
		@GetMapping("/superclass")
		abstract void inherited();

	}

	@RestController
	static class Inheriting extends Base implements Api {

		@Override
		public void declared() {
		}

		@Override
		@StepUp(maxAge = "1h")
		void inherited() {
		}

	}

	@Sensitive
	interface AllSensitive {

	}

	@RestController
	static class Whole implements AllSensitive {

		@GetMapping("/class")
		void plain() {
		}

		@StepUp(secondFactor = true)
		@GetMapping("/both")
		void both() {
		}

	}

	@RestController
	public interface Unmarked {

		@GetMapping("/proxied")
		void hidden();

	}

	@Import(Whole.class)
	static class Proxied {

		@Bean
		Unmarked proxiedController() {
			return (Unmarked) new ProxyFactory(new Unmarked() {
				@Override
				@Sensitive
				public void hidden() {
				}
			}).getProxy();
		}

	}

	@RestController
	static class Who {

		@Sensitive
		@GetMapping("/who")
		void who() {
		}

	}

	@RestControllerAdvice
	static class CatchAll {

		@ExceptionHandler(Exception.class)
		String caught(Exception failure) {
			if (failure instanceof AccessDeniedException denial) {
				throw denial;
			}
			return "caught";
		}

	}

	static class Dispatchers {

		@Bean
		ServletRegistrationBean<DispatcherServlet> child() {
			AnnotationConfigWebApplicationContext context = new AnnotationConfigWebApplicationContext();
			context.register(WebMvcConfigurationSupport.class, Who.class, CatchAll.class);
			return servlet("child", new DispatcherServlet(context));
		}

		@Bean
		ServletRegistrationBean<DispatcherServlet> apart() {
			GenericWebApplicationContext context = new GenericWebApplicationContext(new MockServletContext());
			new AnnotatedBeanDefinitionReader(context).register(WebMvcConfigurationSupport.class, Who.class,
					CatchAll.class);
			context.refresh();
			return servlet("apart", new DispatcherServlet(context));
		}

		private static ServletRegistrationBean<DispatcherServlet> servlet(String name, DispatcherServlet servlet) {
			ServletRegistrationBean<DispatcherServlet> registration = new ServletRegistrationBean<>(servlet,
					"/" + name + "/*");
			registration.setName(name);
			return registration;
		}

	}

	@RestController
	@EnableMethodSecurity
	static class Expressions {

		@PreAuthorize("hasAuthority('FACTOR_MFA')")
		@GetMapping("/expression/mfa")
		void mfa() {
		}

		@PreAuthorize("hasRole('ADMIN') and hasAnyAuthority('FACTOR_OTP', 'FACTOR_WEBAUTHN')")
		@GetMapping("/expression/admin")
		void admin() {
		}

		@PreAuthorize("hasRole('ADMIN')")
		@GetMapping("/expression/role")
		void role() {
		}

	}

	static class Rules {

		@Bean
		SecurityFilterChain chain(HttpSecurity http, TestClock clock) {
			AllRequiredFactorsAuthorizationManager<RequestAuthorizationContext> password = AllRequiredFactorsAuthorizationManager
				.<RequestAuthorizationContext>builder()
				.requireFactor((factor) -> factor.passwordAuthority().validDuration(Duration.ofMinutes(5)))
				.build();
			password.setClock(clock);
			return http.with(AuthConfigurer.sessions())
				.authorizeHttpRequests((requests) -> requests.requestMatchers("/rule/password")
					.access(password)
					.requestMatchers("/rule/mfa")
					.hasAuthority("FACTOR_MFA")
					.requestMatchers("/rule/x509")
					.hasAuthority("FACTOR_X509")
					.anyRequest()
					.permitAll())
				.build();
		}

	}

}
