package dev.authstarter.migration;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.text.Normalizer;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.account.Accounts;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.SetupException;
import dev.authstarter.migration.internal.FileOpenAuthSource;
import dev.authstarter.migration.internal.SourceEntry;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.security.crypto.bcrypt.BCryptPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;

import static dev.authstarter.migration.MigratedApp.importAt;
import static dev.authstarter.migration.MigratedApp.part;
import static dev.authstarter.migration.MigratedApp.refresh;
import static dev.authstarter.migration.MigratedApp.signsIn;
import static dev.authstarter.migration.OpenAuthFile.YEAR;
import static dev.authstarter.migration.OpenAuthFile.computed;
import static dev.authstarter.migration.OpenAuthFile.record;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

/**
 * The result of importing each kind of entry. Each test imports its own file into one
 * running node.
 */
@ExtendWith(OutputCaptureExtension.class)
class ImportedEntryTests {

	private static final String PASSWORD = "correct horse";

	private static final MigratedApp SUCCESSOR = new MigratedApp();

	@TempDir
	static Path directory;

	private static TestApp node;

	private final OpenAuthFile file = new OpenAuthFile(SUCCESSOR.clock);

	@BeforeAll
	static void start() {
		// A custom encoder that supports neither of OpenAuth's hash formats.
		node = SUCCESSOR
			.node("auth.issuer.clients.partner.consent=true",
					"auth.issuer.clients.partner.redirect-uris=https://partner.example/cb",
					"auth.issuer.clients.backend.secret=a secret",
					"auth.issuer.clients.once.redirect-uris=https://once.example/cb",
					"auth.issuer.clients.once.grants=authorization_code")
			.bean(PasswordEncoder.class, new BCryptPasswordEncoder(4))
			.start();
	}

	@AfterAll
	static void stop() {
		node.close();
	}

	@AfterEach
	void nothingSecretWasLogged(CapturedOutput log) {
		SUCCESSOR.watcher = (call) -> {
		};
		this.file.secrets.forEach((secret) -> assertThat(log.getAll()).doesNotContain(secret));
	}

	private void run() throws IOException {
		importAt(node, this.file.in(directory));
	}

	private static boolean works(String token) {
		Answer answer = refresh(node, token);
		assertThat(answer.error()).isIn("", "invalid_grant");
		return answer.status() == 200;
	}

	private static PasswordStore passwords() {
		return node.bean(PasswordStore.class);
	}

	@Test
	void passwordWorksAsItWasTypedAndIsUpgradedToItsNormalForm() throws Exception {
		String typed = "cafe\u0301 \ufb01n \ud83d\udd11";
		this.file.scrypt("scrypt@example.com", typed)
			.pbkdf2("pbkdf2@example.com", typed, 10)
			.scrypt("short@example.com", "x")
			.put(Json.write(new BCryptPasswordEncoder(4).encode(PASSWORD)), null, "email", "bcrypt@example.com",
					"password");
		run();

		for (String email : List.of("scrypt@example.com", "pbkdf2@example.com")) {
			assertThat(signsIn(node, email, "wrong horse")).isFalse();
			assertThat(passwords().find(email).orElseThrow()).startsWith("{openauth-");
			assertThat(signsIn(node, email, typed)).isTrue();
			assertThat(passwords().find(email).orElseThrow()).startsWith("$2a$");
			assertThat(signsIn(node, email, typed)).isTrue();
			assertThat(signsIn(node, email, Normalizer.normalize(typed, Normalizer.Form.NFKC))).isTrue();
		}
		assertThat(signsIn(node, "short@example.com", "x")).isTrue();
		assertThat(signsIn(node, "bcrypt@example.com", PASSWORD)).isTrue();
		assertThat(SUCCESSOR.store.list("password-kind", "all")).as("an unknown address takes as long")
			.extracting(StoreEntry::value)
			.anyMatch((decoy) -> decoy.startsWith("{openauth-scrypt}16$8$1$AAAA"))
			.anyMatch((decoy) -> decoy.startsWith("{openauth-pbkdf2}10$AAAA"));
	}

	@Test
	void hashThatIsMalformedOrTooCostlyIsNeitherImportedNorComputed(CapturedOutput log) throws Exception {
		long[][] costs = { { 1 << 20, 8, 1 }, { 1 << 16, 8, 1 }, { 16_384, 8, 9 }, { 1L << 40, 8, 1 }, { 15, 8, 1 },
				{ 1, 8, 1 }, { 16, 0, 1 }, { 16, 8, -1 }, { 65_536, 1, 1 } };
		Stream.of(costs).forEach((cost) -> this.file.scrypt("costly@example.com", PASSWORD, cost[0], cost[1], cost[2]));
		this.file.pbkdf2("costly@example.com", PASSWORD, 2_000_001).pbkdf2("costly@example.com", PASSWORD, 0);
		Stream.of("null", "\"plain\"", "\"$argon2id$v=20$m=8,t=1,p=1$AAAAAAAA$AAAAAAAA\"",
				"\"$argon2id$v=19$m=8,t=0,p=1$AAAAAAAA$AAAAAAAA\"", "\"$argon2id$v=19$m=8,t=1,p=0$AAAAAAAA$AAAAAAAA\"",
				"{\"hash\":\"\",\"salt\":\"\",\"N\":16,\"r\":8,\"p\":1}")
			.forEach((value) -> this.file.put(value, null, "email", "costly@example.com", "password"));
		run();

		assertThat(passwords().find("costly@example.com")).isEmpty();
		assertThat(log).contains("Skipped entry 14, the password of costly@example.com: it is not a scrypt",
				"Passwords: 0 imported, 0 imported earlier, 0 skipped as not needed, 17 skipped with a warning");
		passwords().add("costly@example.com",
				"{openauth-scrypt}67108864$99$1$" + "A".repeat(22) + "$" + "A".repeat(43));
		assertThat(signsIn(node, "costly@example.com", PASSWORD)).isFalse();
	}

	@Test
	void addressIsNormalisedUnlessThatWouldGiveItToAnotherAccount(CapturedOutput log) throws Exception {
		this.file.scrypt("ada@b\u00fccher.example", PASSWORD)
			.scrypt(" twin@example.com", "the other's")
			.scrypt("twin@example.com", PASSWORD)
			.scrypt("odd@example.com ", PASSWORD)
			.scrypt(" odd@example.com", PASSWORD)
			.scrypt("j\u00fcrgen\n@example.com", PASSWORD);
		run();

		assertThat(signsIn(node, "ada@b\u00fccher.example", PASSWORD)).isTrue();
		assertThat(signsIn(node, "twin@example.com", "the other's")).isFalse();
		assertThat(signsIn(node, "twin@example.com", PASSWORD)).isTrue();
		assertThat(passwords().find("odd@example.com")).isEmpty();
		assertThat(log).contains(
				"entry 2, the password of  twin@example.com: another account has the same email address",
				"rgen?@example.com: the email address is not valid");
	}

	@ParameterizedTest
	@ValueSource(strings = { "member:0123456789abcdef", "urn:tenant:7:ada:", "plain", "J\u00fcrgen M" })
	void tokenKeepsSubjectAndRecordAndIsStoredOnlyAsAHash(String subject) throws Exception {
		String properties = "{\"plan\":{\"seats\":12345678901234567890},\"id\":\"x\"}";
		String token = this.file.token(subject, properties);
		run();
		JsonNode tokens = refresh(node, token).json();
		String access = tokens.required("access_token").asString();

		assertThat(part(access, 1).get("sub").asString()).isEqualTo(subject);
		assertThat(part(access, 1).get("aud").asString()).isEqualTo("web");
		assertThat(part(access, 1).get("properties")).hasToString(properties);
		assertThat(part(access, 1).propertyNames()).as("it proves no recent sign-in and no factor")
			.doesNotContain("auth_time", "amr", "acr");
		assertThat(tokens.get("expires_in").asInt()).isEqualTo(3600);
		assertThat(node.visitor().request("GET", "/userinfo").bearer(access).send().status()).isEqualTo(200);
		assertThat(works(tokens.get("refresh_token").asString())).isTrue();
		assertThat(works("other" + token)).isFalse();
		assertThat(
				SUCCESSOR.entries().stream().map((entry) -> entry.key() + entry.value()).collect(Collectors.joining()))
			.doesNotContain(this.file.secrets);
	}

	@Test
	void parallelRefreshesShareOneTokenAndLateReuseRevokesTheSession() throws Exception {
		String token = this.file.token("racer");
		run();
		Set<String> successors = Set
			.copyOf(Race.run(8, (n) -> refresh(node, token).json().required("refresh_token").asString()));

		assertThat(successors).hasSize(1);
		assertThat(node.bean(Sessions.class).list("racer")).hasSize(1);
		SUCCESSOR.clock.advance(Duration.ofSeconds(61));
		assertThat(works(token)).isFalse();
		run();
		assertThat(works(token)).isFalse();
		assertThat(works(successors.iterator().next())).isFalse();
	}

	@Test
	void tokenKeepsItsExpiryAndShorterLifetimes() throws Exception {
		String early = this.file.token("brief", record("brief"), Duration.ofSeconds(100),
				Map.of("ttl", Map.of("access", 60, "refresh", 500)));
		String late = this.file.token("brief", record("brief"), Duration.ofSeconds(100), Map.of());
		run();
		SUCCESSOR.clock.advance(Duration.ofSeconds(99));
		JsonNode tokens = refresh(node, early).json();

		assertThat(tokens.get("expires_in").asInt()).isEqualTo(60);
		SUCCESSOR.clock.advance(Duration.ofSeconds(1));
		assertThat(works(late)).isFalse();
		SUCCESSOR.clock.advance(Duration.ofSeconds(499));
		assertThat(works(tokens.get("refresh_token").asString())).isFalse();
	}

	@Test
	void skippedEntryIsLoggedWithItsReason(CapturedOutput log) throws Exception {
		String next = UUID.randomUUID().toString();
		List<String> tokens = List.of(this.file.token("a", record("a"), YEAR, Map.of("timeUsed", 1, "nextToken", next)),
				"a:" + next, this.file.token("b", record("b"), Duration.ZERO, Map.of()),
				this.file.token("c", "{\"name\":\"no id\"}"),
				this.file.token("d", record("d"), YEAR, Map.of("type", "gone")),
				this.file.token("e", record("e"), YEAR, Map.of("clientID", "partner")),
				this.file.token("f", record("f"), YEAR, Map.of("clientID", "once")),
				this.file.token("g", record("g"), YEAR, Map.of("clientID", node.url(""))),
				this.file.token("h", record("x".repeat(12_000))), this.file.token("i", "7"),
				this.file.token("j", "{\"id\":\"j\",\"deep\":" + "[".repeat(40) + "]".repeat(40) + "}"),
				this.file.token("k", "{\"id\":\"k\",\"deep\":" + "[".repeat(31) + "]".repeat(31) + "}"),
				this.file.token("\t".repeat(7000), record("l")));
		this.file.secrets.addAll(List.of("a-live-code", "An-Own-Secret"));
		this.file.put("{}", YEAR, "oauth:code", "a-live-code")
			.put("{}", null, "An-Own-Secret", "x")
			.put("{}", null, "signing:key", "broken");
		run();

		assertThat(tokens).noneMatch(ImportedEntryTests::works);
		assertThat(log).contains("entry 1, a refresh token of a: it was already used", "of b: it has expired",
				"of c: there is no @SessionType(\"member\") that", "of d: there is no @SessionType(\"gone\")",
				"of e: its client 'partner' is a third-party client",
				"of f: its client 'once' is not allowed to use the refresh_token grant",
				"must be registered in auth.issuer.clients", "of h: its session record is too large",
				"of i: it has no type", "of j: its session record is too large or too deeply nested",
				"of k: its session record", "of type oauth:code: authorization codes", "of unknown type",
				"the signing key broken: it is not a P-256 public key",
				"Refresh tokens: 0 imported, 0 imported earlier, 2 skipped as not needed, 10 skipped with a warning");
	}

	@Test
	void tokenIsBoundToItsClientAndCanBeRevoked() throws Exception {
		String token = this.file.token("bound", record("bound"), YEAR, Map.of("clientID", "backend"));
		String given = this.file.token("bound");
		run();

		assertThat(refresh(node, token).error()).isEqualTo("invalid_client");
		assertThat(node.visitor()
			.post("/token", "grant_type", "refresh_token", "refresh_token", token, "client_id", "partner")
			.error()).isEqualTo("invalid_grant");
		assertThat(node.visitor()
			.post("/token", "grant_type", "refresh_token", "refresh_token", token, "client_id", "backend",
					"client_secret", "a secret")
			.status()).isEqualTo(200);
		assertThat(node.visitor().post("/revoke", "token", given).status()).isEqualTo(200);
		run();
		assertThat(works(given)).isFalse();
	}

	@Test
	void resetEndsImportedSessionsWhateverTheirSubject() throws Exception {
		// As JavaScript serializes it.
		String odd = "{\"id\":\"1\",\"z\":[1e+21,1.5e-7,0.1,100,null,true],\"a\":\"/\\u001f\\n\u00e9\ud83d\udd11\\ud83d\"}";
		this.file.scrypt("reset@example.com", PASSWORD).subject("reset@example.com", computed(odd));
		List<String> own = List.of(this.file.token(computed(odd), odd), this.file.token("own-1", odd),
				this.file.token("reset@example.com", record("2")),
				this.file.token("own-3", "{\"id\":\"3\",\"email\":\"Reset@example.com\"}"),
				this.file.token("id-reset@example.com"),
				this.file.token(computed(record("id-reset@example.com")), record("id-reset@example.com")));
		String refreshed = this.file.token("own-1", odd);
		String other = this.file.token("bystander");
		run();
		String next = refresh(node, refreshed).json().required("refresh_token").asString();
		SUCCESSOR.clock.advance(Duration.ofMinutes(11));
		assertThat(signsIn(node, "reset@example.com", PASSWORD)).isTrue();
		SUCCESSOR.reset(node, "reset@example.com");
		String rotatedSince = this.file.token("own-1", odd);
		run();

		assertThat(own).noneMatch(ImportedEntryTests::works);
		assertThat(List.of(next, refreshed, rotatedSince)).noneMatch(ImportedEntryTests::works);
		assertThat(signsIn(node, "reset@example.com", PASSWORD)).isFalse();
		assertThat(works(other)).isTrue();
	}

	@Test
	void passwordResetAppliesToATokenThatALaterRunImports() throws Exception {
		String properties = "{\"id\":\"late\",\"email\":\"late@example.com\"}";
		this.file.scrypt("late@example.com", PASSWORD).token("own-late", properties, YEAR, Map.of("type", "unknown"));
		run();
		SUCCESSOR.reset(node, "late@example.com");
		String mended = this.file.token("own-late", properties);
		run();

		assertThat(works(mended)).isFalse();
	}

	@Test
	void fileWhoseMembersWereSortedGetsAWarning(CapturedOutput log) throws Exception {
		this.file.token("as-written");
		run();
		assertThat(log).doesNotContain("sorted by property name");
		this.file.put("{\"clientID\":\"web\",\"properties\":{\"id\":\"s\"},\"type\":\"member\"}", YEAR, "oauth:refresh",
				"sorted", UUID.randomUUID().toString());
		run();
		assertThat(log).contains("has been sorted by property name");
	}

	@Test
	void resetSparesOthersWhoHaveTheSameRecord() throws Exception {
		this.file.scrypt("team@example.com", PASSWORD).subject("team@example.com", computed(record("team")));
		String own = this.file.token("id-team@example.com", record("team"));
		String colleague = this.file.token("colleague", record("team"));
		run();
		SUCCESSOR.reset(node, "team@example.com");

		assertThat(works(own)).isFalse();
		assertThat(works(colleague)).isTrue();
	}

	@Test
	void sessionIsListedAndRevokedByItsRecordsSubjectToo() throws Exception {
		String token = this.file.token(computed(record("u-7")), record("u-7"));
		String own = this.file.token("own-8", record("u-8"));
		run();
		Sessions sessions = node.bean(Sessions.class);

		assertThat(sessions.list("u-7")).extracting(SessionInfo::subject).containsExactly(computed(record("u-7")));
		assertThat(sessions.revokeAll("u-7")).isOne();
		assertThat(sessions.revokeAll("own-8")).isOne();
		assertThat(List.of(token, own)).noneMatch(ImportedEntryTests::works);
	}

	@Test
	void deletionEndsImportedSessionsAndALaterImportRestoresNone() throws Exception {
		String earlier = this.file.token(computed(record("u-12")), record("u-12"));
		run();
		assertThat(node.bean(Sessions.class).list("u-12")).hasSize(1);

		node.bean(Accounts.class).delete("u-12");
		String later = this.file.token(computed(record("u-12")), record("u-12"));
		run();

		assertThat(List.of(earlier, later)).noneMatch(ImportedEntryTests::works);
	}

	@Test
	void blockEndsImportedSessionsAndOnesThatAreImportedLater() throws Exception {
		Accounts accounts = node.bean(Accounts.class);
		String earlier = this.file.token(computed(record("u-9")), record("u-9"));
		String later = this.file.token("u-10", record("u-10"));
		String other = this.file.token("u-11", record("u-11"));
		accounts.block("u-10", "Spam");
		run();
		accounts.block("u-9", "Spam");

		assertThat(List.of(earlier, later)).noneMatch(ImportedEntryTests::works);
		assertThat(works(other)).isTrue();
	}

	@Test
	void laterRunAddsWhatIsNewAndLeavesTheRest(CapturedOutput log) throws Exception {
		passwords().add("first@example.com", new BCryptPasswordEncoder(4).encode("set here"));
		this.file.scrypt("first@example.com", PASSWORD).scrypt("deleted@example.com", PASSWORD);
		String token = this.file.token("again");
		run();
		assertThat(signsIn(node, "first@example.com", "set here")).isTrue();
		String next = refresh(node, token).json().required("refresh_token").asString();
		List.of("first@example.com", "deleted@example.com").forEach(passwords()::delete);
		this.file.scrypt("late@example.com", PASSWORD);
		run();

		assertThat(passwords().find("first@example.com")).isEmpty();
		assertThat(passwords().find("deleted@example.com")).isEmpty();
		assertThat(signsIn(node, "late@example.com", PASSWORD)).isTrue();
		assertThat(works(next)).isTrue();
		assertThat(log).contains("first@example.com: the email address already has a different password here",
				"Passwords: 1 imported, 2 imported earlier");
	}

	@Test
	void slowImportDoesNotRestoreDataDeletedAfterAFasterOneFinished() throws Exception {
		String token = this.file.token("slow");
		String tokens = this.file.in(directory);
		String accounts = new OpenAuthFile(SUCCESSOR.clock).scrypt("slow@example.com", PASSWORD).in(directory);

		overtake("putIfAbsent session", tokens,
				() -> assertThat(node.bean(Sessions.class).revoke(node.bean(Sessions.class).list("slow").get(0).id()))
					.isTrue());
		overtake("putIfAbsent password", accounts, () -> assertThat(passwords().delete("slow@example.com")).isTrue());
		assertThat(works(token)).isFalse();
		assertThat(passwords().find("slow@example.com")).isEmpty();
	}

	@Test
	void slowImportKeepsAnEntryThatAFasterOneFoundInPlace() throws Exception {
		String token = this.file.token("found");
		overtake("putIfAbsent openauth-seen", this.file.in(directory), () -> {
		});
		assertThat(works(token)).isTrue();
	}

	@Test
	void revocationDuringTheImportOfASessionEndsIt() throws Exception {
		String token = this.file.token("meanwhile");
		run();
		String later = this.file.token("meanwhile");
		before("putIfAbsent session", () -> node.bean(Sessions.class).revokeAll("meanwhile"));
		run();
		assertThat(List.of(token, later)).noneMatch(ImportedEntryTests::works);
	}

	private static void overtake(String call, String setting, Runnable then) {
		AtomicBoolean reached = before(call, () -> {
			importAt(node, setting);
			then.run();
		});
		importAt(node, setting);
		assertThat(reached).isTrue();
	}

	private static AtomicBoolean before(String call, Runnable action) {
		AtomicBoolean reached = new AtomicBoolean();
		SUCCESSOR.watcher = (each) -> {
			if (each.equals(call) && !reached.getAndSet(true)) {
				action.run();
			}
		};
		return reached;
	}

	@Test
	void nodesThatImportAtOnceLoseNothing(CapturedOutput log) throws Exception {
		IntStream.range(0, 300).forEach((n) -> {
			this.file.scrypt("crowd" + n + "@example.com", PASSWORD).token("crowd");
		});
		String setting = this.file.in(directory);
		this.file.secrets.clear();
		Race.run(3, (n) -> {
			importAt(node, setting);
			return n;
		});

		assertThat(log).contains("Processed 500 of 600 entries");
		assertThat(node.bean(Sessions.class).list("crowd")).hasSize(300);
		assertThat(IntStream.range(0, 300)).allMatch((n) -> passwords().find("crowd" + n + "@example.com").isPresent());
	}

	@Test
	void runThatFailsAtAnyCallIsCompletedByTheNext() throws Exception {
		boolean failed = true;
		int failing = 0;
		while (failed) {
			String email = "halfway" + ++failing + "@example.com";
			OpenAuthFile data = new OpenAuthFile(SUCCESSOR.clock).scrypt(email, PASSWORD)
				.subject(email, computed(record(email)));
			String token = data.token("own-" + email, record(email));
			String setting = data.in(directory);
			AtomicInteger left = new AtomicInteger(failing + 1);
			SUCCESSOR.watcher = (call) -> {
				if (!Thread.currentThread().getName().matches("auth-(keys|sweep).*") && left.decrementAndGet() == 0) {
					throw new StoreUnavailableException("The store is down", null);
				}
			};
			Throwable failure = catchThrowable(() -> importAt(node, setting));
			failed = failure != null;
			left.set(-1);
			if (failed) {
				assertThat(failure).hasMessageContaining("The import from OpenAuth stopped. The store is down.");
			}
			importAt(node, setting);
			assertThat(passwords().find(email)).isPresent();
			assertThat(node.bean(Sessions.class).list(email)).hasSize(1);
			assertThat(works(token)).isTrue();
		}
		assertThat(failing).isGreaterThan(12);
	}

	@Test
	void fileThatIsCutOffAnywhereOrForeignChangesNothing() throws Exception {
		this.file.scrypt("cut@example.com", PASSWORD).token("cut");
		String whole = this.file.text();
		Set<StoreEntry> before = SUCCESSOR.entries();

		for (int length = 1; length < whole.length(); length++) {
			FileOpenAuthSource cut = new FileOpenAuthSource(
					Files.writeString(directory.resolve("cut" + length), whole.substring(0, length)));
			assertThat(catchThrowable(() -> cut.forEach(SourceEntry::key)).getMessage())
				.contains("is truncated or corrupt in entry")
				.doesNotContain(this.file.secrets);
		}
		assertThat(refusalOf(whole.substring(0, whole.length() - 1))).contains("is truncated or corrupt in entry 3");
		assertThat(refusalOf("[[\"key\",{\"value\":1e99999999999}]]")).contains("corrupt in entry 1");
		assertThat(refusal("auth.import.openauth.file="
				+ Files.writeString(directory.resolve("wide.json"), "[[\"key\",", StandardCharsets.UTF_16)))
			.contains("in entry 1, near character ");
		assertThat(refusalOf("")).contains("is empty");
		assertThat(refusalOf(whole + "00}]]")).contains("text follows the JSON array");
		assertThat(List.of("{\"users\":[]}", "SQLite format 3", "[1]", "[[\"key\",7]]",
				"[[\"key\",{\"expiry\":\"soon\"}]]", "[[\"key\",{},3]]"))
			.allSatisfy((text) -> assertThat(refusalOf(text)).contains("is not an OpenAuth storage file"));
		assertThat(List.of("[]", "[[\"key\",{\"value\":1}]]")).allSatisfy(
				(text) -> assertThat(refusalOf(text)).contains("is an OpenAuth key, password or refresh token"));
		assertThat(refusal("auth.import.openauth.file=" + directory)).contains("is a directory");
		assertThat(refusal("auth.import.openauth.file=" + directory.resolve("none"))).contains("does not exist");
		assertThat(refusal(this.file.in(directory), "auth.import.openauth.table=t"))
			.contains("both a file and a table");
		assertThat(refusal("auth.import.openauth.dry-run=true")).contains("nothing to import from");
		assertThat(SUCCESSOR.entries()).isEqualTo(before);
	}

	private static String refusalOf(String text) throws IOException {
		return refusal("auth.import.openauth.file=" + Files.writeString(directory.resolve("bad.json"), text));
	}

	private static String refusal(String... settings) {
		Throwable failure = catchThrowable(() -> importAt(node, settings));
		assertThat(failure).isInstanceOf(SetupException.class).hasNoCause();
		return failure.getMessage();
	}

}
