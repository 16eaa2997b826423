package dev.authstarter.provider.springsecurity;

import java.io.UncheckedIOException;
import java.net.ConnectException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.fixtures.ExistingApp;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.User;
import dev.authstarter.fixtures.UserTable;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.context.annotation.Bean;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.AuthenticationProvider;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.LockedException;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.authentication.event.AbstractAuthenticationFailureEvent;
import org.springframework.security.config.annotation.authentication.configuration.AuthenticationConfiguration;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.authority.mapping.SimpleAuthorityMapper;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static dev.authstarter.fixtures.ExistingApp.roles;
import static dev.authstarter.fixtures.ExistingApp.signIn;
import static dev.authstarter.fixtures.ExistingApp.signedIn;
import static org.assertj.core.api.Assertions.assertThat;

@ExtendWith(OutputCaptureExtension.class)
class UserStoreSetupTests {

	private static final Duration RENEWAL = Duration.ofHours(1);

	private static final String CALLBACK = "http://localhost:3000/cb";

	/** Accepts any name with the password "remote", and returns the name as typed. */
	private static final AuthenticationManager REMOTE = (token) -> {
		if (!"remote".equals(token.getCredentials())) {
			throw new BadCredentialsException("Bad credentials");
		}
		return UsernamePasswordAuthenticationToken.authenticated(token.getName(), null,
				AuthorityUtils.createAuthorityList("ROLE_USER"));
	};

	private final UserTable table = new UserTable().put("ada", "ROLE_USER");

	private static TestApp.Builder named(TestApp.Builder builder, String name, UserTable users) {
		return builder.initializer((context) -> context.registerBean(name, UserTable.class, () -> users));
	}

	@Test
	void missingStoreStopsStartUp() {
		assertThat(ExistingApp.app().failure()).contains("has no user store", "Declare a UserDetailsService");
	}

	@Test
	void ambiguousBeansStopStartUp() {
		assertThat(named(named(ExistingApp.app(), "staff", this.table), "guests", new UserTable()).failure())
			.contains("staff, guests", "auth.providers.login.user-details-service");
		assertThat(ExistingApp.app()
			.bean(UserTable.class, this.table)
			.bean(AuthenticationManager.class, REMOTE)
			.bean(AuthenticationManager.class, new ProviderManager(List.of(), REMOTE))
			.failure()).contains("auth.providers.login.authentication-manager");
		assertThat(ExistingApp.app()
			.bean(UserTable.class, this.table)
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(5))
			.failure()).contains("auth.providers.login.password-encoder");
		assertThat(ExistingApp.app()
			.bean(UserTable.class, this.table)
			.bean(AuthenticationProvider.class, new DaoAuthenticationProvider(this.table))
			.bean(AuthenticationProvider.class, new DaoAuthenticationProvider(new UserTable()))
			.failure()).contains("AuthenticationProvider beans", "new ProviderManager");
	}

	@Test
	void wrongSettingsStopStartUp() {
		assertThat(named(ExistingApp.app(), "staff", this.table)
			.properties("auth.providers.login.user-details-service=stuff")
			.failure()).contains("is 'stuff'", "one of: staff");
		assertThat(ExistingApp.app().properties("auth.providers.login.registration-url=javascript:alert(1)").failure())
			.contains("registration-url", "not a path or URL");
		assertThat(
				named(ExistingApp.app(), "staff", this.table).properties("auth.allowed-emails=*@example.com").failure())
			.contains("auth.allowed-emails would reject every user");
	}

	@Test
	void namedBeansAreUsed() {
		PasswordEncoder bcrypt = new BCryptPasswordEncoder(4);
		this.table.rows.put("bob", new UserTable.Row("bob", bcrypt.encode("bob-password"), true, false, List.of("X")));
		try (TestApp app = named(named(ExistingApp.app(), "staff", this.table), "guests", new UserTable().put("eve"))
			.initializer((context) -> context.registerBean("hashes", PasswordEncoder.class, () -> bcrypt))
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(5))
			.properties("auth.providers.login.user-details-service=staff",
					"auth.providers.login.password-encoder=hashes")
			.start()) {
			assertThat(roles(signedIn(app, "bob"))).containsExactly("X");
			assertThat(signedIn(app, "eve").fetch("/who").status()).isEqualTo(401);
		}
	}

	@Test
	void globalManagerAsABeanKeepsItsProvidersMapperAndChecks() {
		DaoAuthenticationProvider provider = new DaoAuthenticationProvider(this.table.put("ada", "reader"));
		provider.setAuthoritiesMapper(new SimpleAuthorityMapper());
		provider.setPostAuthenticationChecks((user) -> {
			if (user.getAuthorities().isEmpty()) {
				throw new LockedException("The subscription has ended");
			}
		});
		try (TestApp app = ExistingApp.app(GlobalManager.class).bean(AuthenticationProvider.class, provider).start()) {
			Visitor visitor = signedIn(app, "ada");
			this.table.put("ada", "writer");
			app.clock().advance(RENEWAL);
			assertThat(roles(visitor)).containsExactly("ROLE_writer");
			this.table.put("ada");
			app.clock().advance(RENEWAL);
			assertThat(visitor.fetch("/who").status()).isEqualTo(401);
		}
	}

	@Test
	void onlyTheStoreThatAuthenticatedTheUserIsAskedAgain() {
		UserTable staff = new UserTable().put("root", "ROLE_ADMIN");
		ProviderManager manager = new ProviderManager(List.of(new DaoAuthenticationProvider(staff)),
				new ProviderManager(new DaoAuthenticationProvider(this.table)));
		try (TestApp app = named(named(ExistingApp.app(), "staff", staff), "guests", this.table)
			.bean(AuthenticationManager.class, manager)
			.start()) {
			Visitor visitor = signedIn(app, "ada");
			staff.put("ada", "ROLE_ADMIN");
			app.clock().advance(RENEWAL);
			assertThat(roles(visitor)).containsExactly("ROLE_USER");
			SpringSecurityUsers users = app.bean(SpringSecurityUsers.class);
			assertThat(users.findSession("login", "ada")).as("a name that both stores have").isEmpty();
			assertThat(users.findSession("login", "root")).isPresent();
			assertThat(users.findSubject("login", "ada")).contains("login:ada");
			this.table.down = true;
			assertThat(roles(signedIn(app, "root"))).containsExactly("ROLE_ADMIN");
			assertThat(signIn(app.visitor(), "bob", "wrong").status()).isEqualTo(503);
			this.table.down = false;
			this.table.disable("ada");
			app.clock().advance(RENEWAL);
			assertThat(visitor.fetch("/who").status()).isEqualTo(401);
		}
	}

	@Test
	void twoStoresOfOneNameStopStartUp() {
		assertThat(ExistingApp.app()
			.bean(AuthenticationManager.class,
					new ProviderManager(new DaoAuthenticationProvider(this.table),
							new DaoAuthenticationProvider(new UserTable())))
			.failure()).contains("two user stores named 'UserTable'");
	}

	@Test
	void usersWhoCannotBeReloadedGetNoPasskeySingleSignOnOrRefreshToken(CapturedOutput output) {
		try (TestApp app = ExistingApp.app()
			.bean(AuthenticationManager.class, REMOTE)
			.properties("auth.providers.passkey=", "auth.issuer.enabled=true", "auth.issuer.single-sign-on=true",
					"auth.issuer.clients.shop.redirect-uris=" + CALLBACK)
			.start()) {
			assertThat(output).contains("cannot look users up without their password");
			OAuthApp shop = new OAuthApp(app, "shop", CALLBACK, "");
			Visitor visitor = app.visitor();
			Answer back = visitor.open(shop.authorizeUrl("provider", "login"))
				.submit("username", "ÀDA", "password", "remote");
			assertThat(shop.exchange(Answer.query(back.location()).get("code")).json().propertyNames())
				.contains("access_token")
				.doesNotContain("refresh_token");
			assertThat(visitor.get(shop.authorizeUrl("provider", "", "prompt", "none")).location())
				.contains("error=login_required");
			signIn(visitor, "Ada", "remote");
			assertThat(new AccountScript(visitor, app.clock()).act("passkey-options").error())
				.isEqualTo("passkey_not_offered");
			app.clock().advance(RENEWAL);
			assertThat(visitor.fetch("/who").json().get("subject").asString()).isEqualTo("login:ada");
			assertThat(visitor.fetch("/who").json().get("name").asString()).isEqualTo("Ada");
			assertThat(app.bean(SpringSecurityUsers.class).findSubject("login", "ADA")).contains("login:ada");
		}
	}

	@Test
	void serviceStandsInForACustomManagerOnlyIfItHasTheSameUser() {
		this.table.put("admin", "ROLE_USER");
		this.table.rows.put("bob", new UserTable.Row("bob", "{noop}remote", true, false, List.of("ROLE_USER")));
		this.table.rows.put("eve", new UserTable.Row("eve", "{noop}remote", true, false, List.of("ROLE_ADMIN")));
		try (TestApp app = ExistingApp.app()
			.bean(AuthenticationManager.class, REMOTE)
			.bean(UserTable.class, this.table)
			.start()) {
			List<Visitor> visitors = List.of(app.visitor(), app.visitor(), app.visitor());
			signIn(visitors.get(0), "admin", "remote");
			signIn(visitors.get(1), "eve", "remote");
			signIn(visitors.get(2), "bob", "remote");
			this.table.put("admin", "ROLE_ADMIN").disable("bob");
			app.clock().advance(RENEWAL);
			assertThat(roles(visitors.get(0))).containsExactly("ROLE_USER");
			assertThat(roles(visitors.get(1))).containsExactly("ROLE_USER");
			assertThat(visitors.get(2).fetch("/who").status()).isEqualTo(401);
		}
	}

	@Test
	void namedServiceIsAskedInPlaceOfACustomManager() {
		try (TestApp app = named(ExistingApp.app(), "staff", this.table).bean(AuthenticationManager.class, REMOTE)
			.properties("auth.providers.login.user-details-service=staff")
			.start()) {
			assertThat(signIn(app.visitor(), "ada", "ada-password").status()).isEqualTo(400);
			Visitor visitor = app.visitor();
			signIn(visitor, "ada", "remote");
			assertThat(roles(visitor)).containsExactly("ROLE_USER");
			this.table.disable("ada");
			app.clock().advance(RENEWAL);
			assertThat(visitor.fetch("/who").status()).isEqualTo(401);
			assertThat(signIn(app.visitor(), "ADA", "remote").status()).as("a spelling that it lacks").isEqualTo(400);
		}
	}

	@Test
	void otherWaysOfReportingAnUnknownUserAreNoOutage() {
		UserDetailsService service = (name) -> switch (name) {
			case "optional" -> Optional.<UserTable.Member>empty().orElseThrow();
			case "jdbc" -> throw new EmptyResultDataAccessException(1);
			case "blocked" -> throw new LockedException("Too many attempts");
			default -> null;
		};
		try (TestApp app = ExistingApp.app().bean(UserDetailsService.class, service).start()) {
			assertThat(List.of("optional", "jdbc", "blocked", "null")).allSatisfy(
					(name) -> assertThat(signIn(app.visitor(), name, "x").error()).isEqualTo("invalid_password"));
		}
	}

	@Test
	void failureCountsAsAGuessUnlessTheStoreWasNeverReached() {
		AuthenticationManager manager = (token) -> {
			throw token.getName().equals("ada") ? new IllegalStateException("Wrong password")
					: new UncheckedIOException(new ConnectException("Connection refused"));
		};
		try (TestApp app = ExistingApp.app().bean(AuthenticationManager.class, manager).start()) {
			for (int i = 0; i < 10; i++) {
				signIn(app.visitor(), "ada", "wrong");
				signIn(app.visitor(), "bob", "right");
			}
			assertThat(signIn(app.visitor(), "ada", "wrong").status()).isEqualTo(429);
			assertThat(signIn(app.visitor(), "bob", "right").status()).isEqualTo(503);
		}
	}

	@Test
	void ownRecordEndsWhenTheUserIsDisabled() {
		List<SignIn> signIns = new CopyOnWriteArrayList<>();
		SignInHandler handler = (signIn) -> {
			signIns.add(signIn);
			return SignInResult.session(User.of(signIn.identity().subject()));
		};
		try (TestApp app = ExistingApp.app()
			.bean(UserTable.class, this.table)
			.bean(SessionTypes.class, SessionTypes.of(User.class))
			.bean(SignInHandler.class, handler)
			.start()) {
			Visitor visitor = signedIn(app, "ada");
			assertThat(signIns.get(0).identity().claims()).containsEntry("authorities", List.of("ROLE_USER"));
			assertThat(signIns.get(0).identity().email()).isEmpty();
			assertThat(signIns.get(0).parameters()).isEmpty();
			app.clock().advance(RENEWAL);
			assertThat(visitor.fetch("/who").status()).isEqualTo(200);
			this.table.disable("ada");
			app.clock().advance(RENEWAL);
			assertThat(visitor.fetch("/who").status()).isEqualTo(401);
		}
	}

	@Test
	void userWhoSignsInByAnotherMethodHasTheSameFactorsAndIsRechecked() {
		AtomicReference<SpringSecurityUsers> users = new AtomicReference<>();
		SignInHandler handler = (signIn) -> SignInResult.session(users.get()
			.findSession(signIn.identity())
			.or(() -> users.get().findSession("login", "ada"))
			.orElseThrow());
		try (TestApp app = ExistingApp.app()
			.bean(UserTable.class, this.table)
			.bean(Provider.class, new InstantProvider())
			.bean(SignInHandler.class, handler)
			.properties("auth.second-factor.mode=optional")
			.start()) {
			users.set(app.bean(SpringSecurityUsers.class));
			AccountScript.Phone phone = new AccountScript(signedIn(app, "ada"), app.clock()).addApp();
			Visitor visitor = app.visitor();
			assertThat(visitor.get("/auth/instant/authorize").location()).contains("/auth/factor");
			AccountScript.call(visitor, AccountScript.FACTOR, "verify", "code", phone.code());
			assertThat(visitor.fetch("/principal").json().get("class").asString()).isEqualTo("Member");
			Visitor pending = app.visitor();
			pending.get("/auth/instant/authorize");
			this.table.disable("ada");
			app.clock().advance(Duration.ofMinutes(1));
			assertThat(AccountScript.call(pending, AccountScript.FACTOR, "verify", "code", phone.code()).status())
				.isEqualTo(403);
			app.clock().advance(RENEWAL);
			assertThat(visitor.fetch("/who").status()).isEqualTo(401);
		}
	}

	@Test
	void anotherProvidersClaimDoesNotPassForAUserStores() {
		Provider remote = new Provider() {

			@Override
			public String name() {
				return "remote";
			}

			@Override
			public Outcome authorize(Flow flow) {
				return Outcome
					.finish(Identity.withSubject("42").name("ada").claims(Map.of("user_store", "#only")).build());
			}

		};
		SignInHandler handler = (signIn) -> SignInResult.reject("You have no account.");
		List<String> names = new CopyOnWriteArrayList<>();
		try (TestApp app = TestApp.with().bean(Provider.class, remote).bean(SignInHandler.class, handler).start()) {
			app.context().addApplicationListener((event) -> {
				if (event instanceof AbstractAuthenticationFailureEvent failure) {
					names.add(failure.getAuthentication().getName());
				}
			});
			app.visitor().get("/auth/remote/authorize");
			assertThat(names).containsExactly("remote:42");
		}
	}

	static class GlobalManager {

		@Bean
		AuthenticationManager authenticationManager(AuthenticationConfiguration configuration) {
			return configuration.getAuthenticationManager();
		}

	}

}
