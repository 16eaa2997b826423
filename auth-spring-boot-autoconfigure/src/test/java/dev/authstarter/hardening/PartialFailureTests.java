package dev.authstarter.hardening;

import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.ReplaceController;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.Session;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.support.Answer;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;

/**
 * Fails each call to the store, the sender and a listener in turn, in each flow, and
 * looks at what is left.
 */
class PartialFailureTests extends ShopTests {

	private static final String OLD = "correct horse";

	private static final String NEW = "battery staple";

	private final FaultInjector faults = new FaultInjector();

	private final List<Answer> answers = new ArrayList<>();

	private String user;

	private String email;

	/** The row of a session whose write got no reply. No token names it. */
	private int unknownRows;

	@Override
	@SuppressWarnings("deprecation")
	protected TestApp.Builder configure() {

		return this.faults.into(OAuthApp.issuerApp(RedirectingProvider.class, ReplaceController.class)

			.properties("auth.providers.code=", "auth.providers.password=", "auth.limits.requests-per-ip=100000",
					"auth.keys.algorithm=ES256")
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())).connection("acme", "domains=example.com");
	}

	/** Takes the steps until one is refused, and says whether none was. */
	@SafeVarargs
	private boolean take(UnaryOperator<Answer>... steps) {
		Answer last = null;
		for (UnaryOperator<Answer> step : steps) {
			last = step.apply(last);
			this.answers.add(last);
			if (last.status() >= 400) {
				return false;
			}
		}
		return true;
	}

	private String secret() {
		return this.shop.recordingMessageSender.last().secret();
	}

	private List<SessionInfo> live() {
		return sessions().list("id-" + this.email);
	}

	private boolean isSignedIn(Visitor visitor) {
		return visitor.get("/").body().equals(this.email);
	}

	/**
	 * @param flow says whether it came to its end
	 * @param left is told the same, and checks what is there afterwards
	 */
	private void sweep(Runnable before, BooleanSupplier flow, Consumer<Boolean> left) {
		this.shop.recordingMessageSender.before = this.faults::sender;
		for (boolean afterEffect : List.of(false, true)) {
			for (int call = 0;; call++) {
				this.user = "u" + UUID.randomUUID();
				this.email = this.user + "@example.com";
				this.ada = this.app.visitor();
				this.answers.clear();
				before.run();
				this.faults.arm(call, afterEffect);
				boolean ended = flow.getAsBoolean();
				Optional<String> failed = this.faults.disarm();
				this.unknownRows = (afterEffect && failed.equals(Optional.of("putIfAbsent session"))) ? 1 : 0;
				if (failed.isEmpty()) {
					assertThat(ended).as("with no failure: %s", this.answers).isTrue();
					assertThat(call).isPositive();
					break;
				}
				assertThatCode(() -> judge(failed.get(), ended, left))
					.as("call %d, %s, after its effect: %s; %s", call, failed.get(), afterEffect, this.answers)
					.doesNotThrowAnyException();
			}
		}
	}

	private void judge(String failed, boolean ended, Consumer<Boolean> left) {
		if (!ended) {
			assertThat(failed).doesNotStartWith("listener");
			assertThat(this.answers.get(this.answers.size() - 1).status())
				.isEqualTo(failed.equals("sender") ? 502 : 503);
		}
		left.accept(ended);
	}

	/**
	 * The browser is signed in exactly if it was told so, no other session is left, and
	 * another try works.
	 */
	private void sweepSignIn(Runnable before, BooleanSupplier flow) {
		sweep(before, flow, (ended) -> {
			assertThat(isSignedIn(this.ada)).isEqualTo(ended);
			assertThat(live()).hasSize(ended ? 1 : this.unknownRows);
			assertThat(ended || flow.getAsBoolean()).as("another try").isTrue();
		});
	}

	private void nothing() {
	}

	private void addPassword() {
		this.app.bean(PasswordStore.class).add(this.email, OLD);
	}

	private Answer password(Visitor visitor, String password) {
		return visitor.post("/auth/password/authorize", "email", this.email, "password", password);
	}

	@Test
	void link() {
		sweepSignIn(this::nothing,
				() -> take((none) -> this.ada.get("/auth/link/authorize").submit("email", this.email),
						(page) -> this.ada.get(secret())));
	}

	@Test
	void code() {
		sweepSignIn(this::nothing,
				() -> take((none) -> this.ada.get("/auth/code/authorize").submit("email", this.email),
						(page) -> this.ada.post("/auth/code/authorize", "action", "resend"),
						(page) -> page.submit("code", secret())));
	}

	@Test
	void provider() {
		sweepSignIn(this::nothing, () -> take((none) -> this.ada.get("/auth/elsewhere/authorize"),
				(left) -> this.ada.get(RedirectingProvider.callback(left, this.email))));
	}

	@Test
	void enterpriseConnection() {
		sweepSignIn(this::nothing, () -> take((none) -> this.ada.get("/auth/org/authorize").submit("email", this.email),
				(left) -> this.app.bean(CompanyServer.class).answer(left, this.user, this.email)));
	}

	@Test
	void passwordSignIn() {
		sweepSignIn(this::addPassword, () -> take((none) -> password(this.ada, OLD)));
	}

	@Test
	void registration() {
		BooleanSupplier register = () -> take(
				(none) -> this.ada.get("/auth/password/register")
					.submit("email", this.email, "password", OLD, "repeat", OLD),
				(page) -> page.submit("code", secret()));
		sweepSignIn(this::nothing, () -> this.app.bean(PasswordStore.class).find(this.email).isPresent()
				? take((none) -> password(this.ada, OLD)) : register.getAsBoolean());
	}

	@Test
	void resetNeverLeavesOldSessionsBesideANewPassword() {
		List<Visitor> others = new ArrayList<>();
		sweep(() -> {
			addPassword();
			others.clear();
			others.addAll(List.of(password(this.app.visitor(), OLD).visitor(),
					password(this.app.visitor(), OLD).visitor(), signedIn(this.email)));
		}, () -> take((none) -> this.ada.get("/auth/password/change").submit("email", this.email),
				(page) -> page.submit("code", secret()), (page) -> page.submit("password", NEW, "repeat", NEW)),
				(ended) -> {
					String stored = this.app.bean(PasswordStore.class).find(this.email).orElseThrow();
					assertThat(isSignedIn(this.ada)).isEqualTo(ended);
					assertThat(stored).isIn(ended ? List.of(NEW) : List.of(OLD, NEW));
					if (stored.equals(NEW)) {
						assertThat(others).noneMatch(this::isSignedIn);
					}
				});
	}

	@Test
	void tryingAgainStillLinks() {
		sweep(() -> this.shop.signIn(this.ada, this.email),
				() -> take((none) -> this.ada.post("/auth/elsewhere/authorize"),
						(left) -> this.ada.get(RedirectingProvider.callback(left, "second-" + this.email))),
				(ended) -> {
					if (!ended && isSignedIn(this.ada) && this.answers.size() > 1) {
						this.ada.get(RedirectingProvider.callback(this.answers.get(1).click("#retry"),
								"second-" + this.email));
					}
					else if (!ended) {
						assertThat(sessions().list("id-second-" + this.email)).isEmpty();
						return;
					}
					assertThat(this.shop.lastSignIn().startedBy().map(Session::subject)).contains("id-" + this.email);
					assertThat(sessions().list("id-second-" + this.email)).hasSize(1 + this.unknownRows);
					assertThat(live()).isEmpty();
				});
	}

	@Test
	void signOutNeverSaysSoWhileTheSessionLives() {
		sweep(() -> this.shop.signIn(this.ada, this.email), () -> take((none) -> this.ada.post("/auth/logout")),
				(ended) -> {
					assertThat(ended || take((none) -> this.ada.post("/auth/logout"))).isTrue();
					assertThat(live()).isEmpty();
				});
	}

	@Test
	void replacementNeverLeavesTwoSessions() {
		sweep(() -> this.shop.signIn(this.ada, this.email), () -> take((none) -> this.ada.post("/replace")),
				(ended) -> assertThat(live()).hasSizeBetween(ended ? 1 : 0, 1 + this.unknownRows));
	}

	@Test
	void refreshTokenOutlastsAFailure() {
		OAuthApp client = OAuthApp.of(this.app);
		AtomicReference<String> token = new AtomicReference<>();
		sweep(() -> token.set(OAuthApp.refreshToken(client.signIn("user", this.user))),
				() -> take((none) -> client.refresh(token.get())), (ended) -> {
					assertThat(client.refresh(token.get()).status()).isEqualTo(200);
					assertThat(live()).hasSize(1);
				});
	}

	@Test
	void clientsSignIn() {
		OAuthApp client = OAuthApp.of(this.app);
		sweep(this::nothing,
				() -> take((none) -> client.authorize("user", this.user),
						(back) -> client.exchange(Answer.query(back.location()).get("code"))),
				(ended) -> assertThat(live()).hasSizeBetween(ended ? 1 : 0,
						(this.answers.size() == 2) ? 1 : this.unknownRows));
	}

}
