package dev.authstarter.support.servers;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.Socket;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.support.TestApp;

import org.springframework.util.Assert;
import org.springframework.util.FileSystemUtils;

import static org.awaitility.Awaitility.await;

/**
 * A server's process on a free port of loopback, with a temporary directory of its own.
 * It ends with this JVM at the latest.
 */
public abstract class Server implements AutoCloseable {

	private final int port = TestApp.freePort();

	private final Path directory;

	private final Path log;

	private final Thread hook;

	private volatile Process process;

	// The hook calls into a subclass only once start() has made a process.
	@SuppressWarnings("this-escape")
	protected Server() {
		try {
			this.directory = Files.createTempDirectory("auth-server");
			this.log = Files.createFile(this.directory.resolve("output.log"));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		this.hook = new Thread(this::remove);
		Runtime.getRuntime().addShutdownHook(this.hook);
	}

	/** The command must keep the server in the foreground. */
	protected abstract List<String> command();

	/** What the server prints once it takes requests. */
	protected abstract String readyText();

	/** The signal that ends it at once, and its children with it. */
	protected String crashSignal() {
		return "KILL";
	}

	public int port() {
		return this.port;
	}

	public Path directory() {
		return this.directory;
	}

	/** Starts it, or starts it again on the same port and data. */
	public void start() {
		int earlier = output().length();
		this.process = spawn(command());
		await().pollInterval(Duration.ofMillis(20))
			.atMost(Duration.ofMinutes(1))
			.until(() -> !this.process.isAlive() || (output().indexOf(readyText(), earlier) >= 0 && listens()));
		Assert.state(this.process.isAlive(), this::output);
	}

	/** Ends it with no chance to say goodbye. */
	public void crash() {
		if (this.process != null && this.process.isAlive()) {
			thaw();
			signal(crashSignal(), Stream.of(this.process.toHandle()));
			this.process.onExit().orTimeout(1, TimeUnit.MINUTES).join();
		}
	}

	/** Connections stay open, and nothing answers on them. */
	public void freeze() {
		signal("STOP", Stream.of(this.process.toHandle()));
		signal("STOP", this.process.descendants());
	}

	public void thaw() {
		signal("CONT", Stream.concat(this.process.descendants(), Stream.of(this.process.toHandle())));
	}

	/** All that it has printed. */
	public String output() {
		try {
			return Files.readString(this.log, StandardCharsets.ISO_8859_1);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/** Runs a tool to its end, which must be a good one. */
	protected final void run(List<String> command) {
		Assert.state(finish(command) == 0, this::output);
	}

	protected final Path write(String name, String text) {
		try {
			return Files.writeString(this.directory.resolve(name), text);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/**
	 * A child that has ended since it was listed makes {@code kill} fail, which is no
	 * matter.
	 */
	private void signal(String name, Stream<ProcessHandle> processes) {
		finish(List.of("sh", "-c",
				"kill -" + name + processes.map((each) -> " " + each.pid()).collect(Collectors.joining())));
	}

	private int finish(List<String> command) {
		return spawn(command).onExit().orTimeout(2, TimeUnit.MINUTES).join().exitValue();
	}

	private Process spawn(List<String> command) {
		try {
			return new ProcessBuilder(command).directory(this.directory.toFile())
				.redirectErrorStream(true)
				.redirectOutput(ProcessBuilder.Redirect.appendTo(this.log.toFile()))
				.start();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	private boolean listens() {
		try (Socket socket = new Socket("127.0.0.1", this.port)) {
			return socket.isConnected();
		}
		catch (IOException ex) {
			return false;
		}
	}

	private void remove() {
		crash();
		FileSystemUtils.deleteRecursively(this.directory.toFile());
	}

	@Override
	public void close() {
		Runtime.getRuntime().removeShutdownHook(this.hook);
		remove();
	}

}
