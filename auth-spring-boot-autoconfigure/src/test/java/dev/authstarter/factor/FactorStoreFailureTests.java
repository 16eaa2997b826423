package dev.authstarter.factor;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/** Fails each store call in turn while a factor is enrolled, used or removed. */
class FactorStoreFailureTests extends FactorTests {

	private final FaultInjector faults = new FaultInjector();

	private Visitor thief;

	@Override
	protected TestApp.Builder configure() {
		return this.faults
			.into(super.configure().properties("auth.limits.requests-per-ip=100000", "auth.keys.algorithm=ES256"));
	}

	/**
	 * @param round prepares a new person, and makes one request through the function that
	 * it is given
	 */
	private void sweep(Consumer<Function<Supplier<Answer>, Answer>> round) {
		int call = 0;
		for (Optional<String> failed = play(round, call, false); failed
			.isPresent(); failed = play(round, ++call, false)) {
			if (!failed.get().matches("(get|list|listener) .*")) {
				play(round, call, true);
			}
		}
		assertThat(call).isGreaterThan(2);
	}

	/** Returns the call that failed, if that many were made. */
	private Optional<String> play(Consumer<Function<Supplier<Answer>, Answer>> round, int call, boolean afterEffect) {
		this.ada = this.app.visitor();
		meetPerson();
		AtomicReference<Optional<String>> failed = new AtomicReference<>();
		Throwable fault = catchThrowable(() -> round.accept((request) -> {
			this.faults.arm(call, afterEffect);
			Answer answer = request.get();
			failed.set(this.faults.disarm());
			assertThat(answer.status()).isIn(failed.get().isPresent() ? List.of(200, 303, 503) : List.of(200, 303));
			return answer;
		}));
		assertThat(fault).as("call %d, %s, after its effect: %s", call, failed, afterEffect).isNull();
		return failed.get();
	}

	private boolean has(Factor.Kind kind) {
		return this.app.bean(Factors.class).list(subject()).stream().anyMatch((factor) -> factor.kind() == kind);
	}

	private void assertOnExactlyIfTheCodesAreShownAndThenAlone(Answer answer) {
		boolean shown = answer.status() == 200 && answer.json().get("recoveryCodes").size() == 10;
		assertThat(has(Factor.Kind.RECOVERY_CODES)).isEqualTo(shown);
		if (shown) {
			assertThat(who(this.thief)).isEqualTo("nobody");
		}
	}

	@ParameterizedTest
	@ValueSource(strings = { "totp-confirm", "passkey-add" })
	void enrollDuringSignIn(String action) {
		sweep((failing) -> {
			this.thief = byPassword(this.app.visitor()).visitor();
			this.ada.post("/auth/password/authorize", "email", this.email, "password", PASSWORD, "acr_values", "mfa");
			String[] proof = action.equals("totp-confirm")
					? new String[] { "code",
							new AuthenticatorApp(this.ada.fetch(FACTOR).json().get("uri").asString(), this.app.clock())
								.code() }
					: new String[] { "credential", new SoftPasskey(this.app.url(""))
						.create(AccountScript.call(this.ada, FACTOR, "passkey-options").json()) };
			Answer answer = failing.apply(() -> AccountScript.call(this.ada, FACTOR, action, proof));
			assertOnExactlyIfTheCodesAreShownAndThenAlone(answer);
			if (answer.status() == 200) {
				assertThat(this.ada.post(FACTOR, "action", "continue").follow().body()).isEqualTo(this.email);
			}
		});
	}

	@ParameterizedTest
	@ValueSource(strings = { "totp-confirm", "passkey-require" })
	void enrollOnTheAccountPage(String action) {
		sweep((failing) -> {
			this.thief = byPassword(this.app.visitor()).visitor();
			signInAndAddPasskey();
			String code = new AuthenticatorApp(this.account.act("totp-begin").json().get("uri").asString(),
					this.app.clock())
				.code();
			assertOnExactlyIfTheCodesAreShownAndThenAlone(failing.apply(() -> this.account.act(action, "code", code)));
		});
	}

	@Test
	void newRecoveryCodesReachTheirPage() {
		sweep((failing) -> {
			String old = signInAndAddApp().recoveryCodes().get(0);
			Answer answer = failing.apply(() -> this.ada.post(AccountScript.PAGE, "action", "recovery-new"));
			boolean shown = answer.follow().html().select(".codes code").size() == 10;
			assertThat(verify(atMfaStep(), old).status()).isEqualTo(shown ? 400 : 303);
		});
	}

	@ParameterizedTest
	@ValueSource(booleans = { false, true })
	void removedPasskeyLeavesNoSession(boolean afterAReset) {
		sweep((failing) -> {
			SoftPasskey passkey = signInAndAddPasskey();
			if (afterAReset) {
				reset(this.ada);
			}
			this.thief = AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).visitor();
			failing.apply(() -> AccountScript.call(this.ada, afterAReset ? FACTOR : AccountScript.PAGE,
					"passkey-remove", "id", passkey.id));
			assertThat(has(Factor.Kind.PASSKEY) || who(this.thief).equals("nobody")).isTrue();
		});
	}

	@Test
	void recoveryCodeIsSpentOnlyForASignInThatThenGoesOn() {
		AtomicInteger retries = new AtomicInteger();
		sweep((failing) -> {
			String code = signInAndAddApp().recoveryCodes().get(0);
			Visitor visitor = atMfaStep();
			Answer answer = failing.apply(() -> verify(visitor, code));
			if (answer.status() == 503 && this.account.read().get("recoveryCodes").asInt() == 9) {
				retries.incrementAndGet();
				answer.click("#retry");
			}
			else if (answer.status() == 503) {
				verify(visitor, code);
			}
			assertThat(who(visitor)).isEqualTo(this.email);
			assertThat(this.account.read().get("recoveryCodes").asInt()).isEqualTo(9);
		});
		assertThat(retries).hasPositiveValue();
	}

	@Test
	void recoveryCodeOutlastsAnOutageThatBeginsOnceItIsSpent() {
		String code = signInAndAddApp().recoveryCodes().get(0);
		Visitor visitor = atMfaStep();
		this.faults.failAllAfter("replace factors");
		assertThat(verify(visitor, code).status()).isEqualTo(503);
		this.faults.disarm();
		assertThat(verify(atMfaStep(), code).error()).isEqualTo("invalid_code");
		assertThat(verify(visitor, code).follow().body()).isEqualTo(this.email);
	}

}
