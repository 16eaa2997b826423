package dev.authstarter.factor;

import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class SignInCompletionHandlerTests extends FactorTests {

	private final List<SignIn> completed = new CopyOnWriteArrayList<>();

	private final ScriptedProvider social = new ScriptedProvider("social");

	private volatile RuntimeException failure;

	@Override
	protected TestApp.Builder configure() {
		return super.configure().bean(Provider.class, this.social)
			.bean(SignInCompletionHandler.class, (signIn, session) -> {
				if (this.failure != null) {
					throw this.failure;
				}
				assertThat(sessions().list(session.subject())).extracting(SessionInfo::id).contains(session.id());
				this.completed.add(signIn);
			});
	}

	@BeforeEach
	void forget() {
		this.completed.clear();
		this.failure = null;
	}

	@Test
	void runsOnceAfterTheFactorAndNotForACancelledSignIn() {
		AccountScript.Phone phone = signInAndAddApp();
		assertThat(this.completed).hasSize(1);
		atMfaStep().post(FACTOR, "action", "cancel");
		Visitor visitor = atMfaStep();
		assertThat(this.completed).hasSize(1);
		verify(visitor, phone.code());
		assertThat(this.completed).hasSize(2);
	}

	@Test
	void isGivenWhatTheHandlerWasThoughTheStoreHeldNoTokenInTheClear() {
		AccountScript.Phone phone = signInAndAddApp();
		Instant expiry = this.app.clock().instant().plusSeconds(60);
		this.social.script = (flow) -> Outcome.finish(Identity.withSubject("42")
			.provenEmail(this.email)
			.tokens(ProviderTokens.builder().refreshToken("providers-secret").expiresAt(expiry).build())
			.build());
		this.ada.post("/auth/social/authorize", "plan", "pro");
		this.app.bean(AuthStore.class).forEach((entry) -> assertThat(entry.value()).doesNotContain("providers-secret"));
		verify(this.ada, phone.code());
		SignIn signIn = this.completed.get(1);
		assertThat(signIn.identity().provider()).isEqualTo("social");
		assertThat(signIn.identity().tokens().refreshToken()).contains("providers-secret");
		assertThat(signIn.identity().tokens().expiresAt()).contains(expiry);
		assertThat(signIn.parameters()).containsEntry("plan", "pro");
		assertThat(signIn.startedBy(User.class)).contains(User.of(this.email));
	}

	@Test
	void failureLeavesNoSessionInABrowserOrAClient() {
		this.failure = new IllegalStateException("The table is locked");
		assertThat(byPassword(this.ada).status()).isEqualTo(500);
		assertThat(OAuthApp.of(this.app).authorize("user", this.user).location()).contains("error=server_error");
		assertThat(this.ada.cookies()).doesNotContainKey("auth-token");
		assertThat(sessions().list(subject())).isEmpty();
	}

}
