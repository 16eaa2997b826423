package dev.authstarter.signin;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import java.util.function.Supplier;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ReplaceController;
import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.http.ResponseEntity;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Each method of a {@link SignInPolicy}, on the paths that reach it. */
class SignInPolicyTests extends ShopTests {

	private static final String PASSWORD = "correct horse";

	private final ScriptedProvider custom = new ScriptedProvider("custom");

	private Rules rules;

	private String email;

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp(Rules.class, ReplaceController.class)
			.bean(Provider.class, this.custom)
			.properties("auth.providers.code=", "auth.providers.password=", "spring.main.lazy-initialization=true");
	}

	@BeforeEach
	void resetRules() {
		this.rules = this.app.bean(Rules.class);
		this.rules.refuses = (call) -> false;
		this.email = UUID.randomUUID() + "@example.com";
	}

	private void refuse(String method) {
		this.rules.refuses = (call) -> call.startsWith(method);
	}

	@ParameterizedTest
	@ValueSource(strings = { "link/authorize", "code/authorize", "password/register", "password/change" })
	void beforeSendRefusesOnTheFormAndCostsTheAddressNothing(String route) {
		Supplier<Answer> send = () -> this.app.visitor()
			.post("/auth/" + route, "email", this.email.toUpperCase(Locale.ROOT), "password", PASSWORD, "repeat",
					PASSWORD);
		refuse("beforeSend " + this.email);
		for (int attempt = 0; attempt < 6; attempt++) {
			Answer refused = send.get();
			assertThat(refused.error()).isEqualTo("access_denied");
			assertThat(refused.html().select("input[name=email]")).isNotEmpty();
		}
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
		refuse("nothing");
		assertThat(send.get().status()).isEqualTo(200);
	}

	@Test
	void beforeSendAppliesToAResend() {
		this.ada.post("/auth/code/authorize", "email", this.email);
		refuse("beforeSend");
		assertThat(this.ada.post("/auth/code/authorize", "action", "resend").error()).isEqualTo("access_denied");
		assertThat(this.shop.recordingMessageSender.messages).hasSize(1);
	}

	@Test
	void customProviderSharesThePolicyAndTheLimitOfAnAddress() {
		this.custom.script = (flow) -> {
			flow.rateLimiter().message(" " + this.email.toUpperCase(Locale.ROOT));
			return Outcome.respond(ResponseEntity.ok("sent"));
		};
		for (int message = 0; message < 5; message++) {
			this.app.visitor().post("/auth/link/authorize", "email", this.email);
		}
		assertThat(this.ada.post("/auth/custom/authorize").status()).isEqualTo(429);
		advance(Duration.ofHours(1));
		refuse("beforeSend " + this.email);
		assertThat(this.ada.post("/auth/custom/authorize").status()).isEqualTo(403);
	}

	@Test
	void checkRunsBeforeTheHandlerAndBeforeAPasswordIsStored() {
		refuse("check");
		Answer refused = this.ada
			.post("/auth/password/register", "email", this.email, "password", PASSWORD, "repeat", PASSWORD)
			.submit("code", this.shop.recordingMessageSender.last().secret());
		assertThat(refused.status()).isEqualTo(403);
		assertThat(this.shop.signIns).isEmpty();
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).isEmpty();
	}

	@ParameterizedTest
	@ValueSource(strings = { "check machine", "admit" })
	void machineIsRefusedWithAnOAuthError(String method) {
		Supplier<Answer> grant = () -> this.app.visitor()
			.post("/auth/token", "grant_type", "client_credentials", "provider", "instant", "client_id", "robot",
					"client_secret", "robot-secret");
		assertThat(grant.get().status()).isEqualTo(200);
		refuse(method);
		Answer refused = grant.get();
		assertThat(refused.status()).isBetween(400, 403);
		assertThat(refused.json().has("access_token")).isFalse();
		assertThat(refused.error()).isIn("access_denied", "unauthorized_client", "invalid_grant");
	}

	@Test
	void admitAppliesToSessionsCreate() {
		refuse("admit id-" + this.email);
		assertThatExceptionOfType(SignInException.class).isThrownBy(() -> sessions().create(User.of(this.email)));
		assertThat(sessions().list("id-" + this.email)).isEmpty();
	}

	@Test
	void refusedReplacementKeepsTheOldSession() {
		Visitor visitor = signedIn(this.email);
		refuse("admit id-guest");
		assertThat(visitor.post("/public/enter").status()).isEqualTo(403);
		assertThat(visitor.get("/").body()).isEqualTo(this.email);
	}

	@Test
	void banThatArrivesWhileTheSessionIsStoredRevokesIt() {
		this.rules.refuses = (call) -> call.startsWith("admit") && !sessions().list("id-" + this.email).isEmpty();
		assertThat(this.shop.signIn(this.ada, this.email).status()).isEqualTo(403);
		assertThat(sessions().list("id-" + this.email)).isEmpty();
		assertThat(this.ada.cookies()).doesNotContainKey("auth-token");
	}

	@Test
	void recheckGetsTheIdentityAndEndsTheSession() {
		Visitor visitor = signedIn(this.email);
		advance(Duration.ofHours(2));
		assertThat(visitor.fetch("/api/me").status()).isEqualTo(200);
		refuse("recheck link " + this.email);
		advance(Duration.ofHours(2));
		assertThat(visitor.fetch("/api/me").status()).isEqualTo(401);
		assertThat(sessions().list("id-" + this.email)).isEmpty();
	}

	@Test
	void rawClaimsAreNotStoredWhereNothingNeedsThem() {
		this.custom.script = (flow) -> Outcome
			.finish(Identity.withSubject(this.email).claims(Map.of("birthdate", "1815-12-10")).build());
		this.ada.get("/auth/custom/authorize");
		assertThat(this.shop.lastSignIn().identity().claims()).containsKey("birthdate");
		List<String> stored = new ArrayList<>();
		this.app.bean(AuthStore.class).forEach((entry) -> stored.add(entry.value()));
		assertThat(stored).anyMatch((value) -> value.contains(this.email))
			.noneMatch((value) -> value.contains("birthdate"));
	}

	@Test
	void failingRecheckIssuesNothingAndSignsNobodyOut() {
		OAuthApp client = OAuthApp.of(this.app);
		String token = OAuthApp.refreshToken(client.signIn());
		this.rules.refuses = (call) -> {
			throw new IllegalStateException("The ban list is down");
		};
		assertThat(client.refresh(token).status()).isGreaterThanOrEqualTo(500);
		refuse("nothing");
		assertThat(client.refresh(token).status()).isEqualTo(200);
	}

	@Test
	void customProviderSetsAmrAndAuthTimeButCannotClaimASecondFactor() {
		Instant earlier = this.app.clock().instant().minusSeconds(600);
		this.custom.script = (flow) -> Outcome.finish(Identity.withSubject(this.email).build(),
				List.of("pwd", "mfa", "otp", "hwk", "swk"), earlier);
		this.ada.get("/auth/custom/authorize");
		JsonNode claims = part(this.ada.cookies().get("auth-token"), 1);
		assertThat(claims.get("amr")).hasToString("[\"pwd\"]");
		assertThat(claims.get("auth_time").asLong()).isEqualTo(earlier.getEpochSecond());
		assertThat(this.ada.cookies()).as("a subject that looks like an address earns no known browser")
			.doesNotContainKey("auth-known");
	}

	@Test
	void authTimeInTheFutureCountsAsNow() {
		this.custom.script = (flow) -> Outcome.finish(Identity.withSubject("ada").build(), List.of(), Instant.MAX);
		this.ada.get("/auth/custom/authorize");
		assertThat(part(this.ada.cookies().get("auth-token"), 1).get("auth_time").asLong())
			.isEqualTo(this.app.clock().instant().getEpochSecond());
	}

	@Test
	void duplicateSubmitToACustomProviderRunsOnce() {
		AtomicInteger runs = new AtomicInteger();
		this.custom.script = ScriptedProvider.SHOW_ID;
		String id = this.ada.get("/auth/custom/authorize").body();
		this.custom.script = (flow) -> {
			flow.preventDuplicateSubmit();
			return Outcome.respond(ResponseEntity.ok("run " + runs.incrementAndGet()));
		};
		assertThat(Race.run(4,
				(index) -> this.ada.copy().post("/auth/custom/authorize", "flow", id, "auth_form", "one").body()))
			.containsOnly("run 1");
	}

	/** It depends on {@link Sessions}, which in turn calls it. */
	static class Rules implements SignInPolicy {

		volatile Predicate<String> refuses = (call) -> false;

		Rules(Sessions sessions) {
		}

		private void call(String call) {
			if (this.refuses.test(call)) {
				throw new SignInException("access_denied", "The test refuses");
			}
		}

		@Override
		public void beforeSend(Flow flow, String address) {
			call("beforeSend " + address);
		}

		@Override
		public void check(SignIn signIn) {
			call(signIn.machine() ? "check machine" : "check person");
		}

		@Override
		public void admit(String subject) {
			call("admit " + subject);
		}

		@Override
		public void recheck(SessionInfo session, Optional<Identity> identity) {
			call("recheck " + identity.map((known) -> known.provider() + " " + known.subject()).orElse(""));
		}

	}

}
