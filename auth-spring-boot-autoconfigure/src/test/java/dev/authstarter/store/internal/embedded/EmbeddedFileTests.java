package dev.authstarter.store.internal.embedded;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.internal.SetupException;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.jdbc.JdbcStore;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;
import dev.authstarter.support.Programs;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.boot.logging.LogLevel;
import org.springframework.boot.logging.LoggingSystem;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

class EmbeddedFileTests {

	private static final StoreKey KEY = StoreKey.of("kind", "owner");

	@TempDir
	Path directory;

	private Path file;

	private static EmbeddedDatabase open(Path directory) {
		return new EmbeddedDatabase(directory, Duration.ofSeconds(1));
	}

	@BeforeEach
	void create() {
		this.file = this.directory.resolve("auth.db");
		try (EmbeddedDatabase database = open(this.directory)) {
			JdbcStore.on(database, new TestClock()).putIfAbsent(KEY, "x".repeat(20_000), AuthStore.NEVER);
		}
	}

	static Stream<Named<UnaryOperator<byte[]>>> damages() {
		return Stream.of(Named.of("emptied", (bytes) -> new byte[0]),
				Named.of("cut short", (bytes) -> Arrays.copyOf(bytes, 10_000)),
				Named.of("one byte left", (bytes) -> Arrays.copyOf(bytes, 1)),
				Named.of("no database", (bytes) -> "some notes\n".repeat(500).getBytes(StandardCharsets.UTF_8)),
				Named.of("a page overwritten", (bytes) -> filled(bytes, 4096, 8192, 0x55)),
				Named.of("marked read-only in its header", (bytes) -> filled(bytes, 18, 19, 3)));
	}

	private static byte[] filled(byte[] bytes, int from, int to, int value) {
		Arrays.fill(bytes, from, to, (byte) value);
		return bytes;
	}

	private void assertRefused() {
		assertThatExceptionOfType(SetupException.class).isThrownBy(() -> open(this.directory))
			.withMessageContaining(this.file.toString());
	}

	@ParameterizedTest
	@MethodSource("damages")
	void damagedFileStopsStartUpAndIsLeftAsItIs(UnaryOperator<byte[]> damage) throws IOException {
		byte[] damaged = damage.apply(Files.readAllBytes(this.file));
		Files.write(this.file, damaged);
		assertRefused();
		assertThat(this.file).hasBinaryContent(damaged);
	}

	@Test
	void writeAheadLogWithoutItsFileIsNotReplayed() throws IOException {
		Files.move(this.file, this.directory.resolve("auth.db-wal"));
		assertRefused();
		assertThat(this.file).doesNotExist();
	}

	@Test
	void pathThatIsAFileStopsStartUp() {
		assertThatExceptionOfType(SetupException.class).isThrownBy(() -> open(this.file))
			.withMessageContaining(this.file.resolve("auth.db").toString());
	}

	/**
	 * In a process of its own, because root must first give up its right to write
	 * anything.
	 */
	@Test
	void unwritableFileStopsStartUpAndLeavesNothingBehind() throws IOException {
		assertThat(this.file.toFile().setReadOnly()).isTrue();
		List<String> command = new ArrayList<>();
		if (Files.isWritable(this.file)) {
			command.addAll(List.of(Programs.require("setpriv").toString(), "--bounding-set=-dac_override",
					"--inh-caps=-dac_override"));
		}
		command.addAll(List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-cp",
				System.getProperty("java.class.path"), Opener.class.getName(), this.directory.toString()));
		Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
		assertThat(process.getInputStream()).asString(StandardCharsets.UTF_8)
			.contains("The embedded store at " + this.file + " cannot be used", "AccessDenied");
		assertThat(this.directory.toFile().list()).containsOnly("auth.db", ".gitignore");
	}

	@Test
	void concurrentCreatorsShareOneFile() {
		Path fresh = this.directory.resolve("fresh");
		assertThat(Race.run(6, (i) -> {
			try (EmbeddedDatabase database = new EmbeddedDatabase(fresh, Duration.ofSeconds(30))) {
				return JdbcStore.on(database, new TestClock()).increment(KEY, 1, AuthStore.NEVER).value();
			}
		})).containsExactlyInAnyOrder("1", "2", "3", "4", "5", "6");
	}

	@Test
	void whileAnotherProgramHoldsTheLockReadsWorkAndWritesFail() throws SQLException {
		try (EmbeddedDatabase database = open(this.directory);
				TimeLimitedStore store = new TimeLimitedStore(JdbcStore.on(database, new TestClock()),
						Duration.ofSeconds(5));
				Connection other = DriverManager.getConnection("jdbc:sqlite:" + this.file);
				Statement statement = other.createStatement()) {
			statement.execute("BEGIN IMMEDIATE");
			assertThat(store.get(KEY)).isPresent();
			assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> store.take(KEY))
				.withMessageContaining("SQLITE_BUSY");
			statement.execute("ROLLBACK");
			assertThat(store.take(KEY)).isPresent();
		}
	}

	@Test
	void fullDiskRefusesWritesUntilThereIsRoom() {
		try (EmbeddedDatabase database = open(this.directory)) {
			AuthStore store = JdbcStore.on(database, new TestClock());
			StoreKey more = StoreKey.of("kind", "more");
			database.write((jdbc) -> jdbc.sql("PRAGMA max_page_count = 1").query().singleValue());
			assertThatExceptionOfType(StoreUnavailableException.class)
				.isThrownBy(() -> store.putIfAbsent(more, "x".repeat(10_000), AuthStore.NEVER))
				.withMessageContaining("SQLITE_FULL");
			assertThat(store.take(KEY)).isPresent();
			assertThat(store.putIfAbsent(more, "x".repeat(10_000), AuthStore.NEVER)).isTrue();
		}
	}

	@Test
	@ExtendWith(OutputCaptureExtension.class)
	void applicationThatTracesItsSqlLogsNoStoredValue(CapturedOutput output) {
		LoggingSystem logging = LoggingSystem.get(getClass().getClassLoader());
		logging.setLogLevel("org.springframework.jdbc", LogLevel.TRACE);
		try (EmbeddedDatabase database = open(this.directory)) {
			JdbcStore.on(database, new TestClock()).replace(KEY, "old private key", "new private key", AuthStore.NEVER);
		}
		finally {
			logging.setLogLevel("org.springframework.jdbc", null);
		}
		assertThat(output).contains("parameter value [owner]").doesNotContain("private key");
	}

	@Test
	void longRowsDoNotTakeAPageEach() {
		try (EmbeddedDatabase database = open(this.directory)) {
			AuthStore store = JdbcStore.on(database, new TestClock());
			IntStream.range(0, 200)
				.forEach((i) -> store.putIfAbsent(StoreKey.of("session", "o" + i), "x".repeat(1100), AuthStore.NEVER));
		}
		assertThat(this.file.toFile().length() / 200).isLessThan(2000);
	}

	@Test
	void backupOfARunningStoreOpens() throws SQLException, IOException {
		Path restored = Files.createDirectory(this.directory.resolve("restored"));
		try (EmbeddedDatabase database = open(this.directory);
				Connection other = DriverManager.getConnection("jdbc:sqlite:" + this.file);
				Statement statement = other.createStatement()) {
			JdbcStore.on(database, new TestClock()).increment(StoreKey.of("only-in", "the-log"), 7, AuthStore.NEVER);
			statement.execute("VACUUM INTO '" + restored.resolve("auth.db") + "'");
		}
		try (EmbeddedDatabase database = open(restored)) {
			assertThat(JdbcStore.on(database, new TestClock()).get(StoreKey.of("only-in", "the-log"))).contains("7");
		}
	}

	static final class Opener {

		public static void main(String[] arguments) {
			new EmbeddedDatabase(Path.of(arguments[0]), Duration.ofSeconds(1)).close();
		}

	}

}
