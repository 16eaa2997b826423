package dev.authstarter.production;

import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicBoolean;

import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Server;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** {@code kill -9} of an application on the embedded store. */
class CrashTests {

	@Test
	void everyAcknowledgedSessionAndRevocationIsThereAfterARestart() {
		Set<String> live = ConcurrentHashMap.newKeySet();
		Set<String> revoked = ConcurrentHashMap.newKeySet();
		AtomicBoolean killed = new AtomicBoolean();
		try (ClubProcess process = new ClubProcess()) {
			process.start();
			try (Load load = new Load(6, (round) -> {
				try {
					Visitor visitor = new Visitor(ClusterApp.ORIGIN).reaching(ClusterApp.ORIGIN,
							"http://127.0.0.1:" + process.port());
					assertThat(visitor.post("/auth/instant/authorize", "name", "user" + round).status()).isEqualTo(303);
					String token = visitor.cookies().get(ClusterApp.COOKIE);
					if (round % 3 == 0) {
						assertThat(visitor.post("/auth/logout").status()).isEqualTo(303);
					}
					((round % 3 == 0) ? revoked : live).add(token);
				}
				catch (UncheckedIOException ex) {
					assertThat(killed).as("%s", ex).isTrue();
				}
			})) {
				load.until(() -> live.size() >= 100);
				killed.set(true);
				process.crash();
			}
			assertThat(process.directory().resolve("auth.db-wal")).as("the log of a process that did not close it")
				.isNotEmptyFile();
			try (TestApp app = ClusterApp.embedded(process.directory()).start()) {
				Sessions sessions = app.bean(Sessions.class);
				assertThat(live).allMatch((token) -> sessions.verify(token).isPresent());
				assertThat(revoked).hasSizeGreaterThan(30).allMatch((token) -> sessions.verify(token).isEmpty());
			}
		}
	}

	static final class ClubProcess extends Server {

		public static void main(String[] arguments) {
			ClusterApp.embedded(Path.of("")).properties("server.port=" + arguments[0]).start();
		}

		@Override
		protected List<String> command() {
			return List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
					"-XX:TieredStopAtLevel=1", "-XX:+UseSerialGC", "-Djava.io.tmpdir=" + directory(), "-cp",
					System.getProperty("java.class.path"), ClubProcess.class.getName(), "" + port());
		}

		@Override
		protected String readyText() {
			return "Started ";
		}

	}

}
