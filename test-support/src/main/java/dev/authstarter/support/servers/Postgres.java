package dev.authstarter.support.servers;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

import dev.authstarter.support.Programs;

/** PostgreSQL, with the user {@code auth}, who needs no password. */
public final class Postgres extends Server {

	public static final String USER = "auth";

	/** The server refuses to run as root. */
	private static final boolean ROOT = "root".equals(System.getProperty("user.name"));

	private final Path programs;

	private final List<String> options;

	private Postgres(Path programs, List<String> options) {
		this.programs = programs;
		this.options = options;
	}

	/**
	 * @param options for the command line, such as {@code --fsync=off}
	 */
	public static Postgres launch(String... options) {
		File[] versions = Objects.requireNonNullElse(new File("/usr/lib/postgresql").listFiles(), new File[0]);
		Path initdb = Programs.require("initdb",
				Stream.of(versions).map((version) -> version + "/bin").toArray(String[]::new));
		Postgres server = new Postgres(initdb.getParent(), List.of(options));
		if (ROOT) {
			server.run(List.of("chown", "postgres", server.directory().toString()));
		}
		server.run(server.program("initdb", "--username=" + USER, "--auth=trust", "--no-sync", "--locale=C",
				"--encoding=UTF8"));
		server.start();
		return server;
	}

	public String url() {
		return url("postgres");
	}

	public String url(String database) {
		return "jdbc:postgresql://127.0.0.1:" + port() + "/" + database;
	}

	@Override
	protected List<String> command() {
		List<String> command = program("postgres", "-h", "127.0.0.1", "-p", "" + port(), "-k", "");
		command.addAll(this.options);
		return command;
	}

	private List<String> program(String name, String... arguments) {
		List<String> command = new ArrayList<>(
				ROOT ? List.of("setpriv", "--reuid=postgres", "--regid=postgres", "--clear-groups") : List.of());
		command.addAll(List.of(this.programs.resolve(name).toString(), "-D", directory().resolve("data").toString()));
		command.addAll(List.of(arguments));
		return command;
	}

	@Override
	protected String readyText() {
		return "ready to accept connections";
	}

	@Override
	protected String crashSignal() {
		return "QUIT";
	}

}
