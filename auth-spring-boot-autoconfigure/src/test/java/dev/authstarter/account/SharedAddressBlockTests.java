package dev.authstarter.account;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;

import dev.authstarter.factor.Factors;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.message.MessageSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Without a handler, a block covers every subject of the account's address. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class SharedAddressBlockTests {

	private final RecordingMessageSender inbox = new RecordingMessageSender();

	private final InterceptingStore store = new InterceptingStore();

	@AutoClose
	private final TestApp app = this.store.into(node()).start();

	private final Accounts accounts = this.app.bean(Accounts.class);

	private String name;

	private String email;

	private TestApp.Builder node() {
		return TestApp.with()
			.properties("auth.keys.algorithm=ES256", "auth.providers.link=", "auth.providers.password=",
					"auth.providers.login.type=spring-security", "auth.second-factor.mode=optional")
			.bean(MessageSender.class, this.inbox)
			.bean(Provider.class, new Social())
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.bean(UserDetailsService.class,
					(username) -> org.springframework.security.core.userdetails.User.withUsername(username)
						.password(new BCryptPasswordEncoder(4).encode("old horse"))
						.build());
	}

	@BeforeEach
	void newPerson() {
		this.app.clock().advance(Duration.ofDays(1));
		this.name = UUID.randomUUID().toString();
		this.email = this.name + "@example.com";
	}

	private Answer byLink() {
		Visitor visitor = this.app.visitor();
		visitor.post("/auth/link/authorize", "email", this.email);
		return visitor.get(this.inbox.last().secret());
	}

	private Answer bySocial(String address) {
		return bySocial(this.app, address);
	}

	private Answer bySocial(TestApp node, String address) {
		return node.visitor().get("/auth/social/authorize?id=" + this.name + "&address=" + address);
	}

	private static boolean isSignedIn(Answer signIn) {
		return signIn.visitor().fetch("/auth/session").json().has("subject");
	}

	@Test
	void blockOfOneSubjectEndsAndRefusesTheOthers() {
		List<Answer> earlier = List.of(byLink(), bySocial(this.email));
		assertThat(earlier).allMatch(SharedAddressBlockTests::isSignedIn);

		this.accounts.block("link:" + this.email, "Spam");

		assertThat(earlier).noneMatch(SharedAddressBlockTests::isSignedIn);
		assertThat(bySocial(this.email).error()).isEqualTo("account_blocked");
		assertThat(bySocial("new-" + this.email).error()).as("with another address").isEqualTo("account_blocked");
		assertThat(this.accounts.findBlock("social:" + this.name)).isPresent();

		this.accounts.unblock("social:" + this.name);
		assertThat(isSignedIn(byLink())).isTrue();
	}

	@Test
	void subjectThatAppearsAfterTheBlockIsRefused() {
		this.accounts.block("password:" + this.email, "Spam");

		assertThat(bySocial(this.email).error()).isEqualTo("account_blocked");
		assertThatExceptionOfType(SignInException.class).isThrownBy(
				() -> this.app.bean(Sessions.class).create(new IdentitySession("social", this.name, this.email, null)));
		Answer registration = this.app.visitor()
			.open("/auth/password/register")
			.submit("email", this.email, "password", "old horse", "repeat", "old horse")
			.submit("code", this.inbox.last().secret());
		assertThat(registration.error()).isEqualTo("account_blocked");
		assertThat(this.app.bean(PasswordStore.class).find(this.email)).isEmpty();
	}

	@Test
	void newSubjectThatWaitsAtMfaCannotGoOn() {
		AccountScript.Phone phone = new AccountScript(byLink().visitor(), this.app.clock()).addApp();
		Answer question = bySocial(this.email).follow();

		this.accounts.block("link:" + this.email, "Spam");

		assertThat(question.visitor().get(question.url()).error()).isIn("account_blocked", "flow_expired");
		assertThat(isSignedIn(question.submit("action", "verify", "code", phone.code()))).isFalse();
	}

	@Test
	void firstSignInDuringTheBlockLeavesNoSession() {
		byLink();
		List<Answer> meanwhile = new ArrayList<>();
		this.store.before("putIfAbsent block", () -> meanwhile.add(bySocial(this.email)));

		this.accounts.block("link:" + this.email, "Spam");

		assertThat(meanwhile).hasSize(1).noneMatch(SharedAddressBlockTests::isSignedIn);
		assertThat(bySocial("new-" + this.email).error()).isEqualTo("account_blocked");
	}

	@Test
	void blockingASecondSubjectChangesTheSameBlock() {
		byLink();
		bySocial(this.email);
		this.accounts.block("link:" + this.email, "Spam");

		this.accounts.block("social:" + this.name, "Appeal granted", this.app.clock().instant().plusSeconds(1));
		this.app.clock().advance(Duration.ofSeconds(1));

		assertThat(isSignedIn(byLink())).isTrue();
	}

	@Test
	void blockOutlivesDeletionAndAnySubjectLiftsIt() {
		byLink();
		bySocial(this.email);
		this.accounts.block("link:" + this.email, "Spam");
		this.accounts.delete("social:" + this.name);

		assertThat(this.accounts.findBlock("link:" + this.email).orElseThrow().reason()).isEmpty();
		assertThat(byLink().error()).isEqualTo("account_blocked");
		assertThat(bySocial("new-" + this.email).error()).isEqualTo("account_blocked");

		this.accounts.unblock("social:" + this.name);
		assertThat(isSignedIn(byLink())).isTrue();
	}

	@Test
	void mailboxAloneNeitherExportsNorDeletesASubjectWithTheMfaOfAnEarlierAddress() {
		AccountScript.Phone phone = new AccountScript(bySocial("old-" + this.email).visitor(), this.app.clock())
			.addApp();
		Answer moved = bySocial(this.email).follow().submit("code", phone.code());
		assertThat(isSignedIn(byLink())).as("without MFA").isTrue();

		assertThat(this.accounts.export("link:" + this.email)).doesNotContainKey("otherSubjects");
		this.accounts.delete("link:" + this.email);

		assertThat(isSignedIn(moved)).isTrue();
		assertThat(this.app.bean(Factors.class).list("social:" + this.name)).hasSize(2);
		this.accounts.delete("social:" + this.name);
		this.app.bean(AuthStore.class)
			.forEach((entry) -> assertThat(entry.value()).as("%s", entry).doesNotContain(this.name));
	}

	@Test
	void userOfTheApplicationsOwnStoreIsRefused() {
		Supplier<Answer> login = () -> this.app.visitor()
			.post("/auth/login/authorize", "username", this.name, "password", "old horse");
		Answer earlier = login.get();

		this.accounts.block(earlier.visitor().fetch("/auth/session").json().required("subject").asString(), "Spam");

		assertThat(isSignedIn(earlier)).isFalse();
		assertThat(login.get().error()).isEqualTo("account_blocked");
	}

	@Test
	void signInMakesOneCallUntilTheFirstBlockWhichHoldsAtOnceOnEveryNode() {
		InterceptingStore empty = new InterceptingStore();
		try (TestApp node = empty.into(node()).start()) {
			bySocial(node, this.email);
			empty.calls.clear();
			bySocial(node, this.email);
			assertThat(empty.calls).filteredOn((call) -> call.endsWith(" block")).containsExactly("get block");

			// What another node's block writes, unseen by this one.
			this.accounts.block("link:" + this.email, "Spam");
			this.app.bean(AuthStore.class).forEach((entry) -> {
				if (entry.key().kind().equals("block") || entry.key().equals(StoreKey.of("keys", "data"))) {
					node.bean(AuthStore.class).take(entry.key());
					node.bean(AuthStore.class).putIfAbsent(entry.key(), entry.value(), entry.expiresAt());
				}
			});

			assertThat(bySocial(node, this.email).error()).isEqualTo("account_blocked");
		}
	}

	@Test
	void withoutAStoreSignInsWorkAndBlockingIsUnsupported() {
		try (TestApp stateless = TestApp.with()
			.properties("auth.store.type=none", "auth.keys.private-key=" + Pems.generate("EC", 256))
			.bean(Provider.class, new Social())
			.start()) {
			Accounts unstored = stateless.bean(Accounts.class);

			assertThat(isSignedIn(bySocial(stateless, this.email))).isTrue();
			assertThat(unstored.findBlock("social:" + this.name)).isEmpty();
			assertThatExceptionOfType(UnsupportedOperationException.class)
				.isThrownBy(() -> unstored.block("social:" + this.name, "Spam"))
				.withMessageContaining("auth.store.type");
		}
	}

	/** A provider at which a user can change their address. */
	private static final class Social implements Provider {

		@Override
		public String name() {
			return "social";
		}

		@Override
		public Outcome authorize(Flow flow) {
			return Outcome.finish(Identity.withSubject(flow.parameters().get("id"))
				.provenEmail(flow.parameters().get("address"))
				.build());
		}

	}

}
