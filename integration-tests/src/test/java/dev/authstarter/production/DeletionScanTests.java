package dev.authstarter.production;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.Accounts;
import dev.authstarter.account.EmailChanger;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventHistory;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.SessionAuthorities;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

import org.springframework.aop.MethodBeforeAdvice;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Uses every feature as one person, deletes the account, and reads the whole store.
 * <p>
 * A feature that stores a new kind of entry fails here twice: until
 * {@link EveryFeatureUser} uses it, and then until its {@link AccountData} deletes it.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class DeletionScanTests {

	private static final String ENTERPRISE = "only with a connection, which has its own test here";

	private static final String DIRECTORY = "the customer's SCIM directory, which OffboardingTests deletes from";

	/** What belongs to the application or to an OAuth client, and to no user. */
	private static final Set<String> SHARED_KINDS = Set.of("keys", "meta", "migration", "pairwise-salt",
			"password-kind", "client");

	/**
	 * What may name the person by a keyed hash for a day at most: rate limits, used
	 * challenges, and what stops a sign-in under way.
	 */
	private static final Set<String> EXPIRING_KINDS = Set.of("limit", "challenge", "step", "account-deleted", "audit",
			"app-set-up", "password-grant", "device", "sent-secret", "code");

	/** The classes that create store keys and write nothing in this test, and why. */
	private static final Map<String, String> NOT_WRITING = Map.ofEntries(
			Map.entry("SessionIds", "SessionRepository writes its keys"),
			Map.entry("TokenKey", "TokenRepository writes its keys"),
			Map.entry("SubjectsByAddress", "only without a handler, which has its own test here"),
			Map.entry("AuthoritySets", "authorities that users share"),
			Map.entry("ClientAssertionVerifier", "about a client"),
			Map.entry("SessionLineages", "a hash of a session id, after a lost race"),
			Map.entry("ImportedSessionRepository", "sessions, which ImportedEntryTests deletes"),
			Map.entry("ImportJournal", "hashes that stop an import from repeating"),
			Map.entry("KeyImport", "signing keys"), Map.entry("ConnectionRegistry", "about a connection"),
			Map.entry("ScimTokens", "about a connection"), Map.entry("ServiceProviderKeys", "about a connection"),
			Map.entry("SamlClient", "a hash of an assertion's id"),
			Map.entry("BackChannelLogoutController", "a hash of a token's id"), Map.entry("StoreLocks", ENTERPRISE),
			Map.entry("EnterpriseUserRepository", ENTERPRISE), Map.entry("SubjectLinkRepository", ENTERPRISE),
			Map.entry("FederatedSessions", ENTERPRISE), Map.entry("ResourceRepository", DIRECTORY),
			Map.entry("ResourceOrder", DIRECTORY), Map.entry("MembershipRepository", DIRECTORY));

	private static final String STAFF = "staff";

	@AutoClose
	private final DocumentServer provider = new DocumentServer();

	@ParameterizedTest
	@EnumSource(names = { "POSTGRESQL", "MARIADB", "REDIS", "REDIS_CLUSTER", "DYNAMODB" })
	void nothingIsLeftOnAServer(StoreBackend backend) {
		assertThat(leftAfterDeletion(ClusterApp.on(backend, StoreBackend.newPrefix()), (app, subject) -> {
		})).isEmpty();
	}

	@Test
	void nothingIsLeftInTheEmbeddedStore(@TempDir Path directory) {
		assertThat(leftAfterDeletion(ClusterApp.embedded(directory), (app, subject) -> {
		})).isEmpty();
	}

	@Test
	void inMemoryOnlyAForgottenKindIsLeftAndEveryClassThatStoresWasUsed() throws IOException {
		TestClock clock = new TestClock();
		Set<String> writers = ConcurrentHashMap.newKeySet();
		ProxyFactory store = new ProxyFactory(new MemoryStore(clock));
		store.addAdvice((MethodBeforeAdvice) (method, arguments, target) -> {
			if (Set.of("putIfAbsent", "increment").contains(method.getName())) {
				StackWalker.getInstance()
					.forEach((frame) -> writers.add(String.valueOf(frame.getFileName()).replace(".java", "")));
			}
		});

		List<String> left = leftAfterDeletion(
				ClusterApp.app().clock(clock).bean(AuthStore.class, (AuthStore) store.getProxy()), (app, subject) -> {
					AuthStore forgetful = app.bean(AuthStore.class);
					forgetful.putIfAbsent(StoreKey.of("lasting", Bytes.randomText(9)), "", AuthStore.NEVER);
					forgetful.putIfAbsent(StoreKey.of("limit", Bytes.randomText(9)), subject,
							clock.instant().plusSeconds(60));
				});

		assertThat(left).containsExactlyInAnyOrder("lasting is left", "limit names the person");
		assertThat(classesThatCreateKeys()).filteredOn((name) -> !writers.contains(name))
			.as("Classes that store something which EveryFeatureUser does not use")
			.containsExactlyInAnyOrderElementsOf(NOT_WRITING.keySet());
	}

	@Test
	void withoutAHandlerOneSubjectTakesTheOthersOfItsAddressWithIt() {
		TestApp.Builder builder = ClusterApp.app()
			.properties(EveryFeatureUser.settings(this.provider))
			.properties("auth.account.actions=change-password,export")
			.initializer((context) -> context.registerBean(SignInHandler.class,
					() -> new DefaultSignInHandler(List::of), (bean) -> bean.setPrimary(true)));
		try (TestApp app = builder.start()) {
			EveryFeatureUser user = new EveryFeatureUser(app);
			user.register(EveryFeatureUser.EMAIL);
			user.signInEveryWay();
			user.connectApps();
			user.leaveThingsUnfinished();

			app.bean(Accounts.class).delete("corp:" + EveryFeatureUser.PROVIDER_ID);

			assertThat(scan(app, "link:" + EveryFeatureUser.EMAIL, Set.of())).isEmpty();
		}
	}

	@Test
	void nothingIsLeftOfAConnectionsUser() {
		try (TestApp app = TestApp.with().connection("acme", "domains=example.com").start()) {
			Set<StoreKey> before = entries(app).stream().map(StoreEntry::key).collect(Collectors.toSet());
			app.bean(CompanyServer.class)
				.signIn(app.visitor(), "acme", EveryFeatureUser.PROVIDER_ID, EveryFeatureUser.EMAIL, "sid", "s1");
			String subject = "org-acme:" + EveryFeatureUser.PROVIDER_ID;
			assertThat(scan(app, subject, before)).contains("org-user names the person", "org-sign-in-logout is left");
			app.bean(Accounts.class).delete(subject);
			assertThat(scan(app, subject, before)).isEmpty();
		}
	}

	@Test
	void nothingNamesAPersonWhoBeganWithOnboardingOrOnceAbandonedIt() {
		try (TestApp app = configure(ClusterApp.app(),
				(signIn) -> SignInResult.session(new Onboarding(signIn.identity().provider(), EveryFeatureUser.EMAIL))
					.ttl(Duration.ofHours(1)))
			.start()) {
			EveryFeatureUser user = new EveryFeatureUser(app);
			user.signInAtTheProvider().visitor().post("/welcome");
			ClusterApp.visitor(app)
				.post("/auth/code/authorize", "email", EveryFeatureUser.EMAIL)
				.submit("code", ClusterApp.sent(app, EveryFeatureUser.EMAIL))
				.visitor()
				.post("/auth/logout");
			assertThat(app.bean(Accounts.class).export("ursula-id")).containsKeys("providerTokens", "identities");

			app.bean(Accounts.class).delete("ursula-id");

			assertThat(scan(app, "ursula-id", Set.of()))
				.noneMatch((problem) -> problem.contains("names") || problem.contains("provider-tokens"));
		}
	}

	private List<String> leftAfterDeletion(TestApp.Builder builder, BiConsumer<TestApp, String> beforeDeletion) {
		try (TestApp app = configure(builder).start()) {
			Visitor staff = ClusterApp.signedIn(app, STAFF);
			Set<StoreKey> before = entries(app).stream().map(StoreEntry::key).collect(Collectors.toSet());
			EveryFeatureUser user = new EveryFeatureUser(app);
			String subject = user.register(EveryFeatureUser.FIRST_EMAIL);
			user.changeEmail();
			user.signInEveryWay();
			user.connectApps();
			user.leaveThingsUnfinished();
			app.bean(Sessions.class).create(new Employee(subject), Duration.ofDays(30));
			assertThat(staff.post("/view-as", "subject", subject).status()).isEqualTo(200);
			assertThat(user.browser().copy().post("/view-as", "subject", STAFF).status()).isEqualTo(200);
			beforeDeletion.accept(app, subject);
			assertThat(scan(app, subject, before)).as("before the deletion").hasSizeGreaterThan(20);

			Answer deleted = new AccountScript(user.browser(), app.clock()).act("delete", "confirm", "true");

			assertThat(deleted.status()).as("%s", deleted).isEqualTo(200);
			List<String> left = new ArrayList<>(scan(app, subject, before));
			// The other party's history stays, and must not name the person.
			left.remove("audit is left");
			assertThat(app.bean(AuthEventHistory.class).find(List.of(subject))).isEmpty();
			assertThat(app.bean(AuthEventHistory.class).find(List.of(STAFF))).map(AuthEvent::type)
				.contains(AuthEvent.IMPERSONATION_STARTED);
			app.bean(Accounts.class).block(subject, "Blocks outlive " + EveryFeatureUser.EMAIL);
			app.bean(Accounts.class).delete(subject);
			scan(app, subject, before).stream()
				.filter((problem) -> problem.startsWith("block names"))
				.forEach(left::add);
			return left;
		}
	}

	/**
	 * The user table gives all of Ursula's addresses one random subject. She is staff
	 * too.
	 */
	private TestApp.Builder configure(TestApp.Builder builder) {
		String subject = UUID.randomUUID().toString();
		return configure(builder, (signIn) -> SignInResult
			.session(new Employee(signIn.identity().email().orElseThrow().startsWith("ursula") ? subject : STAFF)));
	}

	private TestApp.Builder configure(TestApp.Builder builder, SignInHandler handler) {
		return builder.properties(EveryFeatureUser.settings(this.provider))
			.properties("auth.account.actions=change-password,change-email,export,delete")
			.bean(EmailChanger.class, (changed, from, to) -> EmailChanger.Result.changed())
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.bean(AccountData.class, new AccountData() {
				@Override
				public void delete(String deleted) {
					// The user table is fixed.
				}
			})
			.initializer((context) -> {
				context.registerBean(SupportDesk.class);
				context.registerBean("table", SignInHandler.class, () -> handler, (bean) -> bean.setPrimary(true));
				context.registerBean("employees", SessionTypes.class,
						() -> SessionTypes.of(Employee.class, Onboarding.class, ClusterApp.Member.class),
						(bean) -> bean.setPrimary(true));
			});
	}

	/**
	 * Looks for the names as text and as the digests that anybody can compute, and for
	 * any new entry that should not be there.
	 */
	private static List<String> scan(TestApp app, String subject, Set<StoreKey> before) {
		List<String> names = Stream
			.of(subject, EveryFeatureUser.EMAIL, EveryFeatureUser.FIRST_EMAIL, EveryFeatureUser.UNVERIFIED_EMAIL,
					EveryFeatureUser.PROVIDER_ID)
			.flatMap((name) -> Stream.of(name, Bytes.digest(name), Bytes.encode(Bytes.sha256(name)),
					Bytes.digest("subject " + name), Bytes.digest("address " + name)))
			.toList();
		Instant tomorrow = app.clock().instant().plus(Duration.ofDays(1));
		List<String> problems = new ArrayList<>();
		for (StoreEntry entry : entries(app)) {
			StoreKey key = entry.key();
			// A session's id begins with a digest of its subject. A device's request and
			// an impersonator's session keep one until they expire.
			String value = key.kind().matches("device|session")
					? entry.value().replaceAll("\"(session|impersonation)Id\":\"[^\"]+\"", "") : entry.value();
			if (names.stream().anyMatch((key.owner() + key.name() + value)::contains)) {
				problems.add(key.kind() + " names the person");
			}
			boolean expires = EXPIRING_KINDS.contains(key.kind()) && !entry.expiresAt().isAfter(tomorrow);
			boolean counter = key.equals(StoreKey.of("account-deleted", "count"));
			if (!(before.contains(key) || SHARED_KINDS.contains(key.kind()) || expires || counter)) {
				problems.add(key.kind() + " is left");
			}
		}
		return problems.stream().distinct().toList();
	}

	private static List<StoreEntry> entries(TestApp app) {
		List<StoreEntry> entries = new ArrayList<>();
		app.bean(AuthStore.class).forEach(entries::add);
		return entries;
	}

	/** Outside the stores themselves. */
	private static List<String> classesThatCreateKeys() throws IOException {
		List<String> names = new ArrayList<>();
		for (String module : List.of("auth-spring-boot-autoconfigure", "auth-spring-boot-starter-console",
				"auth-spring-boot-starter-saml", "auth-spring-boot-starter-scim")) {
			try (Stream<Path> files = Files.walk(Path.of("..", module, "src", "main", "java"))) {
				for (Path file : files.filter(Files::isRegularFile)
					.filter((path) -> !path.toString().contains("/authstarter/store/"))
					.toList()) {
					if (Pattern.compile("new StoreKey\\(|StoreKey\\s*\\.of\\(")
						.matcher(Files.readString(file))
						.find()) {
						names.add(file.getFileName().toString().replace(".java", ""));
					}
				}
			}
		}
		return names;
	}

	@SessionType("employee")
	record Employee(@SessionSubject String id) implements SessionAuthorities {

		@Override
		public List<String> authorities() {
			return List.of("ROLE_SUPPORT");
		}

	}

	@SessionType(value = "onboarding", paths = "/welcome")
	record Onboarding(String provider, String email) {
	}

	@RestController
	record SupportDesk(SessionContext context) {

		@PostMapping("/welcome")
		void welcome() {
			this.context.replace(new Employee("ursula-id"));
		}

		@PostMapping("/view-as")
		void viewAs(@RequestParam String subject) {
			this.context.impersonate(new Employee(subject), "A ticket from " + EveryFeatureUser.EMAIL);
		}

	}

}
