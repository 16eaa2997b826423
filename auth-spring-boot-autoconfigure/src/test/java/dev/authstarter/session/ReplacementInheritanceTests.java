package dev.authstarter.session;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;

import dev.authstarter.fixtures.ApiKey;
import dev.authstarter.fixtures.InstantProvider;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.Provider;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

/** What {@code replace} passes on, with a store and without. */
class ReplacementInheritanceTests {

	private static final Duration MINUTE = Duration.ofMinutes(1);

	abstract static class AnyStore extends ShopTests {

		SessionScenario scenario;

		@Override
		protected TestApp.Builder configure() {
			return Shop.app(SessionScenario.Routes.class)
				.bean(Provider.class, new InstantProvider())
				.properties("auth.session.max-lifetime=10d", "auth.keys.private-key=" + Pems.generate("EC", 256));
		}

		@BeforeEach
		void createScenario() {
			this.scenario = new SessionScenario(this.app);
		}

		Session<?> replaced() {
			assertThat(this.scenario.post("/public/replace").status()).isEqualTo(200);
			return this.scenario.session().orElseThrow();
		}

		Instant in(Duration duration) {
			return this.app.clock().instant().plus(duration);
		}

		@Test
		void ttlAndChosenSubjectCarryOverWithinAType() {
			this.scenario.options = (session) -> session.subject("chosen").ttl(Duration.ofMinutes(5));
			this.scenario.signIn();
			for (int round = 0; round < 2; round++) {
				advance(MINUTE);
				this.scenario.record = this.scenario.user("round " + round);
				assertThat(replaced()).extracting(Session::subject, Session::expiresAt)
					.containsExactly("chosen", in(Duration.ofMinutes(5)));
			}
		}

		@Test
		void subjectFollowsTheRecordIfNoneWasChosen() {
			this.scenario.signIn();
			this.scenario.record = User.of("other");
			assertThat(replaced().subject()).isEqualTo("id-other");
		}

		@Test
		void onboardingEndsInAFullSession() {
			this.scenario.record = new Onboarding("new@example.com");
			this.scenario.options = (session) -> session.subject("newcomer").ttl(MINUTE);
			this.scenario.signIn();
			this.scenario.record = this.scenario.user("full");
			assertThat(replaced()).extracting(Session::subject, Session::expiresAt)
				.containsExactly(this.scenario.name, in(Duration.ofDays(7)));
		}

		@ParameterizedTest
		@ValueSource(booleans = { true, false })
		void tokensExpiryOutlastsAnyReplacementAndRenewal(boolean inHeader) {
			Instant end = in(MINUTE);
			String key = sessions().create(new ApiKey(this.scenario.name, "short"), MINUTE);
			Visitor.Call call = this.scenario.browser.request("POST", "/public/replace-twice");
			if (inHeader) {
				call.bearer(key);
			}
			else {
				this.scenario.browser.cookies().put("auth-token", key);
			}
			assertThat(call.send().setCookies()).isNotEmpty().allMatch((cookie) -> cookie.contains("Max-Age=60;"));
			advance(Duration.ofSeconds(45));
			assertThat(this.scenario.get("/orders").setCookies()).isEmpty();
			assertThat(replaced().expiresAt()).isEqualTo(end);
			advance(Duration.ofSeconds(15));
			assertThat(this.scenario.session()).isEmpty();
		}

		@Test
		void replacingOftenEndsAtTheMaximum() {
			Instant end = in(Duration.ofDays(10));
			this.scenario.signIn();
			for (int round = 0; round < 2; round++) {
				advance(Duration.ofDays(4));
				assertThat(replaced().expiresAt()).isEqualTo(end);
			}
		}

		@Test
		void onlyALiveBearerTokenLetsAnotherOriginChangeTheCookie() {
			Function<String, Answer> send = (token) -> this.ada.request("POST", "/public/replace-twice")
				.from("https://other.example")
				.bearer(token)
				.send();
			assertThat(send.apply("made-up").error()).isEqualTo("cross_site");
			assertThat(this.ada.cookies()).isEmpty();
			assertThat(send.apply(sessions().create(this.scenario.record)).status()).isEqualTo(200);
		}

	}

	@Nested
	class WithoutAStore extends AnyStore {

		@Override
		protected TestApp.Builder configure() {
			return super.configure().properties("auth.store.type=none");
		}

	}

	@Nested
	class WithAStore extends AnyStore {

		private final InterceptingStore store = new InterceptingStore();

		@Override
		protected TestApp.Builder configure() {
			return this.store.into(super.configure())
				.properties("auth.providers.password=")
				.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4));
		}

		private String lendKey() {
			String key = sessions().create(new ApiKey("lender-" + this.scenario.name, "key"));
			this.scenario.browser.cookies().put("auth-token", key);
			return sessions().verify(key).orElseThrow().id();
		}

		@Test
		void replacementOfATokenIsEndedBySignOut() {
			this.scenario.bearer = sessions().create(this.scenario.record);
			this.scenario.postWithBearer("/public/replace");
			assertThat(this.scenario.rows()).hasSize(1);
			this.scenario.post("/auth/logout");
			assertThat(this.scenario.rows()).isEmpty();
		}

		@Test
		void revokingAKeyEndsWhatWasMadeFromItInTheCookie() {
			String key = lendKey();
			replaced();
			replaced();
			assertThat(sessions().revoke(key)).isTrue();
			assertThat(this.scenario.session()).isEmpty();
		}

		@Test
		void keyRevokedWhileItIsReplacedLeavesNoReplacement() {
			String key = lendKey();
			this.store.before("putIfAbsent session", () -> sessions().revoke(key));
			assertThat(this.scenario.post("/public/replace").status()).isEqualTo(403);
			assertThat(this.scenario.rows()).isEmpty();
		}

		@Test
		void passwordResetReachesASessionThatMovedToAnotherSubject() {
			SessionOperation.PASSWORD.prepare(this.scenario).run();
			for (String tenant : List.of("one", "two")) {
				this.scenario.record = User.of(tenant + this.scenario.name);
				replaced();
			}
			String bystander = sessions().create(this.scenario.record);
			// A sign-in under a new subject removes the index entries of unused subjects.
			advance(Duration.ofMinutes(11));
			this.scenario.record = User.of("newer" + this.scenario.name);
			this.ada.post("/auth/password/authorize", "email", this.scenario.email, "password", "old horse");
			SessionOperation.RESET_ELSEWHERE.prepare(this.scenario).run();
			assertThat(this.scenario.session()).isEmpty();
			assertThat(sessions().verify(bystander)).isPresent();
		}

		@Test
		void storeFailureLeavesTheOldSessionAndNoOther() {
			this.scenario.signIn();
			this.store.before("take session", () -> {
				throw new StoreUnavailableException("The test asked for it", null);
			});
			assertThat(this.scenario.post("/public/replace").status()).isEqualTo(503);
			assertThat(this.scenario.rows()).extracting(SessionInfo::id)
				.containsExactly(this.scenario.session().orElseThrow().id());
		}

	}

}
