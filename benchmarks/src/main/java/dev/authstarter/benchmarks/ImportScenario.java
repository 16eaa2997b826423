package dev.authstarter.benchmarks;

import java.io.Writer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.UUID;

import dev.authstarter.benchmarks.app.User;
import dev.authstarter.benchmarks.harness.Commands;
import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.migration.internal.ImportProperties;
import dev.authstarter.migration.internal.ImportRunner;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;
import org.springframework.util.Assert;
import org.springframework.util.FileSystemUtils;

/**
 * Imports OpenAuth's file into an empty embedded store at {@code -Xmx256m}, with 100,000
 * entries and with 1,000,000. Each user has a password, a subject and two refresh tokens.
 */
public final class ImportScenario {

	private static final int ENTRIES_PER_USER = 4;

	private static final String PASSWORD = """
			["email\\u001f%s\\u001fpassword",{"value":{"hash":"%s","salt":"%s","N":16384,"r":8,"p":1}}]""";

	private static final String SUBJECT = """
			,["email\\u001f%s\\u001fsubject",{"value":"%s"}]""";

	private static final String TOKEN = """
			,["oauth:refresh\\u001f%1$s\\u001f%2$s",{"value":{"type":"user","properties":%3$s,"subject":"%1$s","clientID":"web",\
			"ttl":{"access":2592000,"refresh":31536000},"nextToken":"%4$s"},"expiry":%5$d}]""";

	private ImportScenario() {
	}

	static void run() {
		new Comparison("microseconds an entry").add("100,000 entries", () -> fork(100_000))
			.add("1,000,000 entries", () -> fork(1_000_000))
			.run(0, 1)
			.atMost(1.5, "1,000,000 entries", "100,000 entries");
	}

	private static double fork(int entries) {
		List<String> output = Commands
			.run(Commands.java("256m", Workspace.fullClassPath(), ImportScenario.class,
					List.of(Integer.toString(entries))))
			.lines()
			.toList();
		return Double.parseDouble(output.get(output.size() - 1));
	}

	/**
	 * Prints the microseconds that an entry took, without the application's own start.
	 */
	public static void main(String[] arguments) throws Exception {
		int users = Integer.parseInt(arguments[0]) / ENTRIES_PER_USER;
		Path directory = Workspace.scratch("import");
		Path file = directory.resolve("openauth.json");
		write(file, users);
		try (TestApp app = Fixtures.appOn(directory).properties("auth.issuer.enabled=true").start()) {
			ImportProperties settings = new Binder(
					new MapConfigurationPropertySource(Map.of("auth.import.openauth.file", file.toString())))
				.bindOrCreate("auth.import.openauth", ImportProperties.class);
			long start = System.nanoTime();
			app.bean(ImportRunner.class).run(settings);
			double micros = (System.nanoTime() - start) / 1e3 / users / ENTRIES_PER_USER;
			for (int n = 0; n < users; n += 100) {
				User user = User.of("user-" + n);
				Assert.state(app.bean(PasswordStore.class).find(user.email()).isPresent()
						&& app.bean(Sessions.class).list(user.id()).size() == 2, "A user is missing");
			}
			System.out.println(micros);
		}
		FileSystemUtils.deleteRecursively(directory);
	}

	private static void write(Path file, int users) throws Exception {
		long expiry = Clock.systemUTC().instant().plus(Duration.ofDays(300)).toEpochMilli();
		Base64.Encoder base64 = Base64.getEncoder();
		try (Writer out = Files.newBufferedWriter(file)) {
			for (int n = 0; n < users; n++) {
				User user = User.of("user-" + n);
				String properties = Json.write(user);
				String subject = "user:" + HexFormat.of()
					.formatHex(MessageDigest.getInstance("SHA-1").digest(properties.getBytes(StandardCharsets.UTF_8)),
							0, 8);
				out.write((n == 0) ? "[" : ",");
				out.write(PASSWORD.formatted(user.email(), base64.encodeToString(Bytes.random(32)),
						base64.encodeToString(Bytes.random(16))));
				out.write(SUBJECT.formatted(user.email(), subject));
				for (int device = 0; device < 2; device++) {
					out.write(TOKEN.formatted(subject, UUID.randomUUID(), properties, UUID.randomUUID(), expiry));
				}
			}
			out.write("]");
		}
	}

}
