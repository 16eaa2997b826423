package dev.authstarter.account;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Supplier;

import dev.authstarter.event.AuthEvent;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.internal.Bytes;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.context.event.EventListener;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.tuple;

/**
 * Blocks in an application with a handler. {@code SessionGuardTests} tries every way in,
 * and {@link SharedAddressBlockTests} covers an application without a handler.
 */
class AccountBlockTests extends ShopTests {

	private static final String REASON = "Ada Lovelace sent spam";

	private final InterceptingStore store = new InterceptingStore();

	private final Listener listener = new Listener();

	private String email;

	private String subject;

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(OAuthApp.issuerApp(RedirectingProvider.class))
			.properties("auth.keys.algorithm=ES256", "auth.providers.password=")
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.bean(Listener.class, this.listener);
	}

	@BeforeEach
	void signInOnce() {
		this.email = UUID.randomUUID() + "@example.com";
		this.subject = User.of(this.email).id();
		this.ada = signedIn(this.email);
		this.listener.events.clear();
	}

	private Accounts accounts() {
		return this.app.bean(Accounts.class);
	}

	private Instant now() {
		return this.app.clock().instant();
	}

	/** The error of a sign-in by link, or the empty string. */
	private String signIn() {
		return this.shop.signIn(this.app.visitor(), this.email).error();
	}

	private void chooseSubject(String id) {
		this.shop.handler = (signIn) -> SignInResult.session(new User(id, this.email, List.of()));
	}

	private Answer resetPassword() {
		return this.app.visitor()
			.open("/auth/password/change")
			.submit("email", this.email)
			.submit("code", this.shop.recordingMessageSender.last().secret())
			.submit("password", "new horse", "repeat", "new horse");
	}

	private Optional<String> storedPassword() {
		return this.app.bean(PasswordStore.class).find(this.email);
	}

	@Test
	void blockEndsEverySessionAndUnblockRestoresNone() {
		String key = sessions().create(User.of(this.email));
		OAuthApp client = OAuthApp.of(this.app);
		chooseSubject(this.subject);
		String refreshToken = OAuthApp.refreshToken(client.signIn());
		String code = client.code();

		accounts().block(this.subject, REASON);
		accounts().unblock(this.subject);

		assertThat(this.ada.get("/").body()).isEqualTo("nobody");
		assertThat(sessions().verify(key)).isEmpty();
		assertThat(client.refresh(refreshToken).error()).isEqualTo("invalid_grant");
		assertThat(client.exchange(code).error()).isEqualTo("invalid_grant");
		assertThat(signIn()).isEmpty();
	}

	@Test
	void codeThatTheBlockCouldNotRevokeGetsNoTokens() {
		OAuthApp client = OAuthApp.of(this.app);
		chooseSubject(this.subject);
		String code = client.code();

		this.store.failWhile("take session", () -> assertThatExceptionOfType(StoreUnavailableException.class)
			.isThrownBy(() -> accounts().block(this.subject, REASON)));

		assertThat(client.exchange(code).error()).isEqualTo("invalid_grant");
	}

	@Test
	void onlyTheAuthenticatedUserLearnsOfTheBlockAndNeverItsReason() {
		this.app.bean(PasswordStore.class).add(this.email, this.app.bean(PasswordEncoder.class).encode("old horse"));
		accounts().block(this.subject, REASON);
		Answer form = this.app.visitor().open("/auth/password/authorize");

		assertThat(this.app.visitor().post("/auth/link/authorize", "email", this.email).follow().status())
			.isEqualTo(200);
		assertThat(form.submit("email", this.email, "password", "a guess").error()).isEqualTo("invalid_password");
		Answer page = form.submit("email", this.email, "password", "old horse");

		assertThat(page.status()).isEqualTo(403);
		assertThat(page.html().select("[role=alert]").text()).startsWith("This account is blocked.");
		assertThat(page.body()).doesNotContain("spam");
	}

	@Test
	void timedBlockEndsAtExactlyItsEnd() {
		Instant since = now();
		accounts().block(this.subject, REASON, since.plusSeconds(60));
		AccountBlock block = accounts().findBlock(this.subject).orElseThrow();
		assertThat(List.of(block.reason().orElseThrow(), block.since(), block.until().orElseThrow()))
			.containsExactly(REASON, since, since.plusSeconds(60));

		advance(Duration.ofSeconds(60).minusMillis(1));
		assertThat(signIn()).isEqualTo("account_blocked");
		advance(Duration.ofMillis(1));

		assertThat(accounts().findBlock(this.subject)).isEmpty();
		assertThat(signIn()).isEmpty();
	}

	@Test
	void blockingAgainReplacesTheReasonAndTheEnd() {
		Instant since = now();
		accounts().block(this.subject, "First warning", since.plusSeconds(60));
		advance(Duration.ofSeconds(30));
		accounts().block(this.subject, REASON, Instant.MAX);
		advance(Duration.ofHours(1));

		AccountBlock block = accounts().findBlock(this.subject).orElseThrow();
		assertThat(block.reason()).contains(REASON);
		assertThat(block.since()).isEqualTo(since);
		assertThat(block.until()).isEmpty();

		accounts().block(this.subject, "Appeal granted", now().plusSeconds(1));
		advance(Duration.ofSeconds(1));
		assertThat(signIn()).isEmpty();
	}

	@Test
	void invalidArgumentsAreNamedAndChangeNothing() {
		assertThatIllegalArgumentException().isThrownBy(() -> accounts().block(" ", REASON))
			.withMessageContaining("subject");
		assertThatIllegalArgumentException().isThrownBy(() -> accounts().block(this.subject, " "))
			.withMessageContaining("reason");
		assertThatIllegalArgumentException().isThrownBy(() -> accounts().block(this.subject, "x".repeat(501)))
			.withMessageContaining("500 characters");
		assertThatIllegalArgumentException().isThrownBy(() -> accounts().block(this.subject, REASON, now()))
			.withMessageContaining("future");
		assertThatIllegalArgumentException().isThrownBy(() -> accounts().block(this.subject, REASON, Instant.MIN))
			.withMessageContaining("future");

		assertThat(this.ada.get("/").body()).isEqualTo(this.email);
		accounts().block(this.subject, "x".repeat(500));
		assertThat(signIn()).isEqualTo("account_blocked");
	}

	@Test
	void otherSubjectOfTheAddressIsUnaffectedAndMayResetThePassword() {
		chooseSubject("other-" + this.email);
		Visitor other = signedIn(this.email);

		accounts().block(this.subject, REASON);

		advance(Duration.ofHours(2));
		assertThat(other.get("/").body()).isEqualTo(this.email);
		assertThat(accounts().findBlock("other-" + this.email)).isEmpty();
		assertThat(resetPassword().status()).isEqualTo(303);
		assertThat(storedPassword()).isPresent();
	}

	@Test
	void blockOutlivesTheAccountWithoutNamingIt() {
		accounts().block(this.subject, REASON);
		accounts().delete(this.subject);

		assertThat(accounts().findBlock(this.subject).orElseThrow().reason()).isEmpty();
		List<String> stored = new ArrayList<>();
		this.app.bean(AuthStore.class).forEach((entry) -> {
			if (entry.key().kind().equals("block")) {
				stored.add(entry.key() + entry.value());
			}
		});
		assertThat(String.join("", stored)).isNotEmpty()
			.doesNotContain(this.email, Bytes.digest(this.email), Bytes.digest(this.subject));

		chooseSubject("new-" + this.email);
		assertThat(signIn()).isEqualTo("account_blocked");
		accounts().unblock(this.subject);
		assertThat(signIn()).isEmpty();
	}

	@Test
	void deletedAccountsIdentityStaysBlockedWithoutItsAddress() {
		// This provider's identity is no address, so it comes without one.
		String id = UUID.randomUUID().toString();
		Supplier<Answer> social = () -> {
			Visitor visitor = this.app.visitor();
			return visitor.get(RedirectingProvider.callback(visitor.get("/auth/elsewhere/authorize"), id));
		};
		chooseSubject(this.subject);
		assertThat(social.get().visitor().cookies()).containsKey("auth-token");
		accounts().block(this.subject, REASON);
		accounts().delete(this.subject);

		chooseSubject("new-" + this.email);

		assertThat(social.get().error()).isEqualTo("account_blocked");
	}

	@Test
	void deletionSparesASubjectThatAlreadyHadTheAddressButNoNewOne() {
		chooseSubject("other-" + this.email);
		signIn();
		accounts().block(this.subject, REASON);
		accounts().delete(this.subject);

		assertThat(signIn()).isEmpty();
		chooseSubject("new-" + this.email);
		assertThat(signIn()).isEqualTo("account_blocked");
		assertThat(resetPassword().error()).isEqualTo("account_blocked");
		assertThat(storedPassword()).isEmpty();
	}

	@Test
	void unblockThatFailedCanBeRepeated() {
		accounts().block(this.subject, REASON);
		accounts().delete(this.subject);
		this.store.before("take block", () -> this.store.before("take block", () -> {
			throw new StoreUnavailableException("The test asked for it", null);
		}));

		assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> accounts().unblock(this.subject));
		assertThat(accounts().findBlock(this.subject)).isPresent();
		accounts().unblock(this.subject);

		assertThat(signIn()).isEmpty();
	}

	@Test
	void changesArePublishedAndTheBlockIsExported() {
		accounts().unblock(this.subject);
		accounts().block(this.subject, REASON);
		assertThat(accounts().export(this.subject)).containsEntry("block", Map.of("reason", REASON, "since", now()));
		accounts().unblock(this.subject);

		assertThat(this.listener.events).filteredOn((event) -> event.type().endsWith("blocked"))
			.extracting(AuthEvent::type, AuthEvent::subject, AuthEvent::reason)
			.containsExactly(tuple("account_blocked", Optional.of(this.subject), Optional.of(REASON)),
					tuple("account_unblocked", Optional.of(this.subject), Optional.empty()));
		assertThat(accounts().export(this.subject)).doesNotContainKey("block");
	}

	@Test
	void signedInRequestNeverLooksForABlock() {
		accounts().block("somebody else", REASON);
		this.store.calls.clear();

		advance(Duration.ofMinutes(1));
		assertThat(this.ada.get("/").body()).isEqualTo(this.email);
		assertThat(this.store.calls).filteredOn((call) -> !call.endsWith(" keys")).containsExactly("get session");

		signIn();
		assertThat(this.store.calls).filteredOn((call) -> call.endsWith(" block")).hasSize(4);
	}

	static class Listener {

		final List<AuthEvent> events = new CopyOnWriteArrayList<>();

		@EventListener
		void on(AuthEvent event) {
			this.events.add(event);
		}

	}

}
