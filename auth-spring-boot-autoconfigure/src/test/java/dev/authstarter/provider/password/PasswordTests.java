package dev.authstarter.provider.password;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.PasswordTable;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.fixtures.User;
import dev.authstarter.message.Message;
import dev.authstarter.signin.AddressPolicy;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.security.authentication.password.CompromisedPasswordChecker;
import org.springframework.security.authentication.password.CompromisedPasswordDecision;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;

class PasswordTests extends ShopTests {

	private static final String PASSWORD = "correct horse";

	private final AtomicInteger accounts = new AtomicInteger();

	private String email;

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.providers.password=", "auth.limits.failures-per-account=3", "auth.issuer.enabled=true")
			.bean(AddressPolicy.class, (address, channel) -> !address.endsWith("@throwaway.example"))
			.bean(CompromisedPasswordChecker.class,
					(password) -> new CompromisedPasswordDecision(password.equals("password123")));
	}

	@BeforeEach
	void newAddress() {
		this.email = "user" + this.accounts.incrementAndGet() + "@example.com";
	}

	private PasswordStore passwords() {
		return this.app.bean(PasswordStore.class);
	}

	private Answer beginRegistration(Visitor visitor, String password) {
		return visitor.post("/auth/password/register", "action", "register", "email", this.email, "password", password,
				"repeat", password);
	}

	private Answer register(Visitor visitor, String password) {
		return beginRegistration(visitor, password).submit("code", this.shop.recordingMessageSender.last().secret());
	}

	private Answer signIn(Visitor visitor, String password) {
		return visitor.post("/auth/password/authorize", "email", this.email, "password", password);
	}

	private Answer signIn(String password) {
		return signIn(this.app.visitor(), password);
	}

	private Answer beginReset(Visitor visitor) {
		visitor.post("/auth/password/change", "action", "code", "email", this.email);
		return visitor.post("/auth/password/change", "action", "verify", "code",
				this.shop.recordingMessageSender.last().secret());
	}

	private Answer update(Visitor visitor, String password) {
		return visitor.post("/auth/password/change", "action", "update", "password", password, "repeat", password);
	}

	@Test
	void registrationThroughThePagesKeepsTheTargetAndStoresArgon2id() {
		Answer verify = this.ada.open("/auth?provider=password&redirect_to=/orders")
			.click("a[href*=register]")
			.submit("email", this.email.toUpperCase(Locale.ROOT), "password", PASSWORD, "repeat", PASSWORD);
		assertThat(passwords().find(this.email)).isEmpty();
		assertThat(signIn(PASSWORD).error()).isEqualTo("invalid_password");
		assertThat(this.shop.recordingMessageSender.last().purpose()).isEqualTo(Message.Purpose.REGISTER);
		assertThat(this.shop.recordingMessageSender.last().parameters()).isEmpty();
		assertThat(verify.submit("code", this.shop.recordingMessageSender.last().secret()).follow().body())
			.isEqualTo("/orders of id-" + this.email);
		assertThat(passwords().find(this.email).orElseThrow()).startsWith("{argon2}$argon2id$v=19$m=19456,t=2,p=1$");
		assertThat(signIn(PASSWORD).follow().body()).isEqualTo(this.email);
	}

	@Test
	void wrongPasswordKeepsTheAddressButNeverThePassword() {
		register(this.ada, PASSWORD);
		Answer wrong = signIn("wrong horse");
		assertThat(wrong.html().select("input[name=email]").val()).isEqualTo(this.email);
		assertThat(wrong.html().select("input[name=password][aria-invalid] + [data-error=invalid_password]"))
			.hasSize(1);
		assertThat(wrong.body()).doesNotContain("wrong horse");
		assertThat(this.app.visitor()
			.get("/auth/password/authorize?email=" + this.email + "&password=correct+horse")
			.status()).isEqualTo(200);
	}

	@Test
	void answersAreTheSameWithAndWithoutAnAccount() {
		Supplier<List<String>> answers = () -> {
			advance(Duration.ofHours(1));
			return Stream
				.of(signIn("wrong horse"), beginRegistration(this.app.visitor(), "other horse"),
						this.app.visitor().post("/auth/password/change", "action", "code", "email", this.email),
						signIn("2"), signIn("3"), signIn("4"))
				.map((answer) -> answer.status() + " " + answer.html().text() + " "
						+ answer.setCookies().get(0).length())
				.toList();
		};
		List<String> without = answers.get();
		assertThat(this.shop.recordingMessageSender.messages).hasSize(2);
		register(this.ada, PASSWORD);
		assertThat(answers.get()).isEqualTo(without);
		assertThat(this.shop.recordingMessageSender.messages).hasSize(5);
	}

	@ParameterizedTest
	@MethodSource("refusedPasswords")
	void oneRuleHoldsAtRegistrationAndAtReset(String password, String reason) {
		Answer atRegistration = beginRegistration(this.ada, password);
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
		beginReset(this.ada);
		for (Answer refused : List.of(atRegistration, update(this.ada, password))) {
			assertThat(refused.html().select("[data-error=validation_error]").text()).contains(reason);
		}
		assertThat(update(this.ada, "x".repeat(256)).status()).isEqualTo(303);
	}

	static Stream<Arguments> refusedPasswords() {
		return Stream.of(Arguments.of("x", "at least 8"), Arguments.of("\uD83D\uDD11".repeat(7), "at least 8"),
				Arguments.of("x".repeat(257), "too long"), Arguments.of("x".repeat(30_000), "too long"),
				Arguments.of("password123", "breach"));
	}

	@Test
	void mismatchAndBadAddressHaveTheirOwnErrors() {
		assertThat(this.ada
			.post("/auth/password/register", "action", "register", "email", this.email, "password", PASSWORD, "repeat",
					"other")
			.error()).isEqualTo("password_mismatch");
		for (String address : List.of("nonsense", "a@throwaway.example")) {
			this.email = address;
			assertThat(List.of(signIn(PASSWORD), beginRegistration(this.ada, PASSWORD),
					this.ada.post("/auth/password/change", "action", "code", "email", address)))
				.extracting(Answer::error)
				.containsOnly("invalid_email");
		}
		assertThat(this.shop.recordingMessageSender.messages).isEmpty();
	}

	@Test
	void passwordsAreNormalisedAndNeverTruncated() {
		register(this.ada, "\u00f1".repeat(40));
		assertThat(signIn("n\u0303".repeat(40)).status()).isEqualTo(303);
		newAddress();
		register(this.app.visitor(), "x".repeat(99) + "a");
		assertThat(signIn("x".repeat(99) + "b").error()).isEqualTo("invalid_password");
		assertThat(signIn("x".repeat(99) + "a").status()).isEqualTo(303);
	}

	@Test
	void ownersPasswordIsKeptAgainstAnEarlierRegistration() {
		Answer early = beginRegistration(this.app.visitor(), "mallory's horse");
		String earlyCode = this.shop.recordingMessageSender.last().secret();
		assertThat(beginRegistration(this.ada, PASSWORD).submit("code", earlyCode).error()).isEqualTo("invalid_code");
		register(this.ada, PASSWORD);
		Answer late = early.submit("code", earlyCode);
		assertThat(late.error()).isEqualTo("already_registered");
		assertThat(signIn("mallory's horse").error()).isEqualTo("invalid_password");
		assertThat(late.submit("password", PASSWORD).status()).isEqualTo(303);
	}

	@Test
	void updateNeedsTheResetCodeAndWorksOnce() {
		register(this.app.visitor(), PASSWORD);
		beginRegistration(this.ada, "other horse");
		assertThat(this.ada
			.post("/auth/password/change", "action", "verify", "code", this.shop.recordingMessageSender.last().secret())
			.error()).isEqualTo("no_code_sent");
		this.ada.post("/auth/password/change", "action", "code", "email", this.email);
		assertThat(update(this.ada, "stolen horse").error()).isEqualTo("no_code_sent");
		beginReset(this.ada);
		Visitor copy = this.ada.copy();
		assertThat(update(this.ada, "new horse").status()).isEqualTo(303);
		assertThat(update(copy, "stolen horse").error()).isEqualTo("no_code_sent");
		assertThat(signIn(PASSWORD).error()).isEqualTo("invalid_password");
		assertThat(signIn("new horse").status()).isEqualTo(303);
	}

	@Test
	void resetInvalidatesTheCodesAndGrantsOfOtherResets() {
		register(this.app.visitor(), PASSWORD);
		Visitor granted = beginReset(this.app.visitor()).visitor();
		Answer asked = this.app.visitor().post("/auth/password/change", "action", "code", "email", this.email);
		String earlier = this.shop.recordingMessageSender.last().secret();
		beginReset(this.ada);
		update(this.ada, "new horse");
		assertThat(update(granted, "stolen horse").error()).isEqualTo("no_code_sent");
		asked.visitor().post("/auth/password/change", "action", "resend");
		assertThat(asked.submit("code", earlier).error()).isEqualTo("invalid_code");
		assertThat(signIn("new horse").status()).isEqualTo(303);
		asked.submit("code", this.shop.recordingMessageSender.last().secret());
		assertThat(update(asked.visitor(), "third horse").status()).isEqualTo(303);
	}

	@Test
	void resetAcceptsTheCodeAndGrantThatTheFirstReleaseStored() {
		AuthStore store = this.app.bean(AuthStore.class);
		BiConsumer<String, String> rewrite = (kind, value) -> {
			List<StoreEntry> entries = new ArrayList<>();
			store.forEach(entries::add);
			assertThat(entries.stream().filter((entry) -> entry.key().kind().equals(kind))).singleElement()
				.matches((entry) -> store.replace(entry.key(), entry.value(), value, entry.expiresAt()));
		};
		Answer asked = this.ada.post("/auth/password/change", "action", "code", "email", this.email);
		rewrite.accept("code", "sent");
		asked.submit("code", this.shop.recordingMessageSender.last().secret());
		rewrite.accept("password-grant", "granted");
		assertThat(update(this.ada, "new horse").status()).isEqualTo(303);
	}

	@Test
	void provenAddressCannotBeSwappedBeforeTheUpdate() {
		beginReset(this.ada);
		this.ada.post("/auth/password/change", "action", "code", "email", "victim@example.com");
		this.ada.post("/auth/password/change", "action", "update", "email", "victim@example.com", "password", PASSWORD,
				"repeat", PASSWORD);
		assertThat(passwords().find("victim@example.com")).isEmpty();
	}

	@Test
	void resetEndsTheOtherSessionsWhateverTheirSubjects() {
		Visitor byLink = signedIn(this.email);
		Visitor unrelated = signedIn("other@example.com");
		this.shop.handler = (signIn) -> SignInResult.session(User.of(UUID.randomUUID().toString()));
		Visitor registered = this.app.visitor();
		register(registered, PASSWORD);
		advance(Duration.ofMinutes(20));
		Visitor second = signIn(PASSWORD).visitor();
		this.shop.handler = Shop.AS_USER;
		beginReset(this.ada);
		update(this.ada, "new horse");
		assertThat(Stream.of(byLink, registered, second, this.ada, unrelated)
			.map((visitor) -> visitor.fetch("/api/me").status())).containsExactly(401, 401, 401, 200, 200);
	}

	@Test
	void signInConcurrentWithAResetGivesNoSession() {
		register(this.app.visitor(), PASSWORD);
		beginReset(this.ada);
		this.shop.handler = (signIn) -> {
			this.shop.handler = Shop.AS_USER;
			update(this.ada, "new horse");
			return Shop.AS_USER.handle(signIn);
		};
		Answer overtaken = signIn(PASSWORD);
		assertThat(overtaken.error()).isEqualTo("invalid_password");
		assertThat(overtaken.visitor().fetch("/api/me").status()).isEqualTo(401);
	}

	@Test
	void fortyParallelWrongPasswordsReachExactlyTheLimitAndDoNotLockTheOwnerOut() {
		register(this.ada, PASSWORD);
		List<Integer> statuses = Race.run(40, (index) -> signIn("wrong horse").status());
		assertThat(List.of(Collections.frequency(statuses, 400), Collections.frequency(statuses, 429)))
			.containsExactly(3, 37);
		assertThat(signIn(PASSWORD).header("Retry-After")).isEqualTo("900");
		assertThat(IntStream.range(0, 4).mapToObj((i) -> signIn(this.ada, PASSWORD).status())).containsOnly(303);
		advance(Duration.ofMinutes(15));
		assertThat(signIn(PASSWORD).status()).isEqualTo(303);
	}

	private void useUpGuesses(Visitor visitor) {
		assertThat(IntStream.range(0, 4).mapToObj((i) -> signIn(visitor, "wrong horse " + i).status())).endsWith(429);
	}

	@Test
	void newPasswordIsNotLockedByTheGuessesBeforeIt() {
		useUpGuesses(this.app.visitor());
		register(this.ada, PASSWORD);
		assertThat(signIn(PASSWORD).status()).isEqualTo(303);
		this.ada.post("/auth/logout");
		useUpGuesses(this.app.visitor());
		useUpGuesses(this.ada);
		beginReset(this.ada);
		assertThat(signIn(PASSWORD).status()).isEqualTo(429);
		update(this.ada, "new horse");
		assertThat(List.of(signIn("new horse").status(), signIn(this.ada, "new horse").status())).containsOnly(303);
	}

	@ParameterizedTest
	@ValueSource(strings = { "", "{bcrypt}" })
	void importedBcryptHashIsUpgradedAndCanBeDeleted(String prefix) {
		String typed = "pin\u0303ata party";
		assertThat(passwords().add(this.email.toUpperCase(Locale.ROOT),
				prefix + new BCryptPasswordEncoder(4).encode(typed)))
			.isTrue();
		assertThat(signIn("wrong horse").error()).isEqualTo("invalid_password");
		assertThat(signIn(typed).status()).isEqualTo(303);
		assertThat(passwords().find(this.email).orElseThrow()).startsWith("{argon2}");
		assertThat(signIn("pi\u00f1ata party").status()).isEqualTo(303);
		assertThat(passwords().delete(this.email)).isTrue();
		assertThat(signIn(typed).error()).isEqualTo("invalid_password");
	}

	@Test
	void bcryptNeverMatchesByTheStartOfALongPasswordAndAnUnknownHashIsNoError() {
		passwords().add(this.email, new BCryptPasswordEncoder(4).encode("x".repeat(72)));
		assertThat(signIn("x".repeat(72) + "more").error()).isEqualTo("invalid_password");
		newAddress();
		passwords().add(this.email, "{noop}" + PASSWORD);
		assertThat(signIn(PASSWORD).error()).isEqualTo("invalid_password");
	}

	@Test
	void applicationCanBringItsOwnTableEncoderAndRuleAndCloseRegistration() {
		Map<String, String> table = new ConcurrentHashMap<>(
				Map.of("member@example.com", new BCryptPasswordEncoder(4).encode(PASSWORD)));
		AtomicInteger comparisons = new AtomicInteger();
		PasswordEncoder encoder = new BCryptPasswordEncoder(4) {

			@Override
			protected boolean matchesNonNull(String password, String hash) {
				comparisons.incrementAndGet();
				return super.matchesNonNull(password, hash);
			}

		};
		try (TestApp own = Shop.app()
			.properties("auth.providers.password.registration=false")
			.bean(PasswordStore.class, new PasswordTable(table))
			.bean(PasswordEncoder.class, encoder)
			.bean(PasswordRule.class,
					(password, address) -> password.contains("horse") ? Optional.of("No horses") : Optional.empty())
			.start()) {
			RecordingMessageSender recordingMessageSender = own.bean(Shop.class).recordingMessageSender;
			Visitor visitor = own.visitor();
			Answer unknown = signIn(visitor, PASSWORD);
			assertThat(comparisons).as("an unknown address costs a comparison too").hasValue(1);
			assertThat(unknown.html().select("a[href*=register]")).isEmpty();
			assertThat(beginRegistration(visitor, "long enough").error()).isEqualTo("registration_closed");
			Supplier<Answer> reset = () -> visitor.post("/auth/password/change", "action", "code", "email", this.email)
				.submit("code", recordingMessageSender.last().secret());
			assertThat(reset.get().error()).isEqualTo("registration_closed");
			this.email = "member@example.com";
			reset.get();
			assertThat(update(visitor, "new horse").html().text()).contains("No horses");
			assertThat(update(visitor, "\u00f1".repeat(40)).html().text()).contains("too long");
			assertThat(update(visitor, "pin").status()).isEqualTo(303);
			assertThat(table).containsOnlyKeys(this.email)
				.allSatisfy((address, hash) -> assertThat(encoder.matches("pin", hash)).isTrue());
		}
	}

	@Test
	void resetEndsAClientsRefreshToken() {
		register(this.ada, PASSWORD);
		OAuthApp client = OAuthApp.of(this.app);
		Answer back = client.authorize("provider", "password").submit("email", this.email, "password", PASSWORD);
		String token = OAuthApp.refreshToken(client.exchange(Answer.query(back.location()).get("code")).json());
		beginReset(this.ada);
		update(this.ada, "new horse");
		assertThat(client.refresh(token).error()).isEqualTo("invalid_grant");
	}

	@Test
	void rightCodeClosesItsChallenge() {
		register(this.app.visitor(), PASSWORD);
		beginReset(this.ada);

		assertThat(this.ada.post("/auth/password/change", "action", "resend").error()).isEqualTo("no_code_sent");
	}

}
