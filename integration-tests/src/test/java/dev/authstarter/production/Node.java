package dev.authstarter.production;

import java.io.File;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.session.Sessions;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Server;

import static org.assertj.core.api.Assertions.assertThat;

/** A {@link ClusterApp} of this code or of an earlier release, reached only over HTTP. */
record Node(String url, Runnable stop) implements AutoCloseable {

	private static TestApp.Builder club(List<String> settings) {
		return ClusterApp.app(RemoteControlController.class)
			.properties("auth.public-paths=/,/desk/*")
			.properties(settings.toArray(String[]::new));
	}

	static Node current(List<String> settings, TestClock clock) {
		TestApp app = club(settings).clock(clock).start();
		return new Node(app.url(""), app::close);
	}

	/**
	 * Starts a process in which the jar takes the place of this code.
	 * @throws IllegalStateException with its output, if it does not start
	 */
	static Node released(Path jar, List<String> settings, Clock clock) {
		Released process = new Released(jar, settings, clock);
		try {
			process.start();
			Node node = new Node("http://127.0.0.1:" + process.port(), process::close);
			assertThat(node.desk("code-source", "")).endsWith(jar.getFileName().toString());
			return node;
		}
		catch (RuntimeException | AssertionError ex) {
			process.close();
			throw ex;
		}
	}

	Visitor visitor() {
		return take(new Visitor(ClusterApp.ORIGIN));
	}

	/** Sends a visitor's next requests here. */
	Visitor take(Visitor visitor) {
		return visitor.reaching(ClusterApp.ORIGIN, this.url);
	}

	ClusterAppClient client(String id) {
		return new ClusterAppClient(this::visitor, id);
	}

	Answer me(String token) {
		return visitor().request("GET", "/me").bearer(token).send();
	}

	String desk(String order, Object value) {
		Answer answer = visitor().fetch("/desk/" + order + "?value=" + Visitor.encode(value.toString()));
		assertThat(answer.status()).as(answer.body()).isEqualTo(200);
		return answer.body();
	}

	@Override
	public void close() {
		this.stop.run();
	}

	static final class Released extends Server {

		private final List<String> command = new ArrayList<>();

		Released(Path jar, List<String> settings, Clock clock) {
			Path own = Path.of(Sessions.class.getProtectionDomain().getCodeSource().getLocation().getPath());
			String classPath = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator))
				.map((entry) -> Path.of(entry).toAbsolutePath().normalize())
				// They need this version of the starter.
				.filter((entry) -> !entry.toString().matches(".*starter-(saml|scim).*"))
				.map((entry) -> (entry.equals(own) ? jar.toAbsolutePath() : entry).toString())
				.collect(Collectors.joining(File.pathSeparator));
			this.command.addAll(List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
					"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-XX:-PrintWarnings", "-Xverify:none",
					"-Djava.io.tmpdir=" + directory(), "-cp", classPath, Released.class.getName(),
					clock.instant().toString(), "server.port=" + port()));
			this.command.addAll(settings);
		}

		public static void main(String[] arguments) {
			TestClock clock = new TestClock();
			clock.advance(Duration.between(clock.instant(), Instant.parse(arguments[0])));
			club(List.of(arguments).subList(1, arguments.length)).clock(clock).start();
		}

		@Override
		protected List<String> command() {
			return this.command;
		}

		@Override
		protected String readyText() {
			return "Started ";
		}

	}

}
