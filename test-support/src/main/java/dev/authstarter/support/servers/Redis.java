package dev.authstarter.support.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.support.Programs;
import dev.authstarter.support.TestApp;

import static org.awaitility.Awaitility.await;

/** Redis: alone, as a Sentinel, or as a member of a Cluster. */
public final class Redis extends Server {

	public static final String MASTER_NAME = "main";

	private static final int SLOTS = 16_384;

	private final List<String> command;

	private Redis(Path program, boolean sentinel, List<String> settings) {
		Path file = write("redis.conf",
				"port %d\nbind 127.0.0.1\nsave \"\"\n%s\n".formatted(port(), String.join("\n", settings)));
		this.command = sentinel ? List.of(program.toString(), file.toString(), "--sentinel")
				: List.of(program.toString(), file.toString());
	}

	/**
	 * @param settings lines of redis.conf
	 */
	public static Redis launch(String... settings) {
		return launch(false, settings);
	}

	/** Fails over to a replica that the master already has. */
	public static Redis sentinelOf(Redis master) {
		return launch(true, "sentinel monitor %s 127.0.0.1 %d 1".formatted(MASTER_NAME, master.port()),
				"sentinel down-after-milliseconds " + MASTER_NAME + " 2000");
	}

	/** Three masters that share the slots evenly. */
	public static List<Redis> cluster() {
		List<Redis> servers = new ArrayList<>();
		int firstBus = 0;
		for (int i = 0; i < 3; i++) {
			int bus = TestApp.freePort();
			Redis server = launch("cluster-enabled yes", "cluster-port " + bus);
			server.ask("cluster", "addslotsrange", "" + i * SLOTS / 3, "" + ((i + 1) * SLOTS / 3 - 1));
			if (i == 0) {
				firstBus = bus;
			}
			else {
				server.ask("cluster", "meet", "127.0.0.1", "" + servers.get(0).port(), "" + firstBus);
			}
			servers.add(server);
		}
		await().atMost(Duration.ofMinutes(1))
			.until(() -> servers.stream()
				.allMatch((server) -> server.ask("cluster", "info").contains("cluster_state:ok")));
		return servers;
	}

	private static Redis launch(boolean sentinel, String... settings) {
		Programs.require("redis-cli");
		Redis server = new Redis(Programs.require("redis-server"), sentinel, List.of(settings));
		server.start();
		return server;
	}

	public String address() {
		return "127.0.0.1:" + port();
	}

	/** The reply to a command, as redis-cli prints it. */
	public String ask(String... words) {
		try {
			Process client = new ProcessBuilder(Stream
				.concat(Stream.of(Programs.require("redis-cli").toString(), "-h", "127.0.0.1", "-p", "" + port()),
						Stream.of(words))
				.toList()).redirectErrorStream(true).start();
			return new String(client.getInputStream().readAllBytes(), StandardCharsets.UTF_8).strip();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@Override
	protected List<String> command() {
		return this.command;
	}

	@Override
	protected String readyText() {
		return this.command.contains("--sentinel") ? "+monitor" : "Ready to accept connections";
	}

}
