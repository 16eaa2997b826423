package dev.authstarter.support.servers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

import dev.authstarter.support.Programs;

/**
 * MariaDB, with a database that ignores case, accents and trailing spaces. It asks for no
 * password.
 */
public final class MariaDb extends Server {

	private final Path program;

	private final List<String> options;

	private MariaDb(Path program, List<String> options) {
		this.program = program;
		this.options = options;
	}

	/**
	 * @param options for the command line
	 */
	public static MariaDb launch(String... options) {
		Path install = Programs.require("mariadb-install-db");
		MariaDb server = new MariaDb(Programs.require("mariadbd", "/usr/sbin"), List.of(options));
		server.write("init.sql", "CREATE DATABASE IF NOT EXISTS app CHARACTER SET latin1 COLLATE latin1_swedish_ci;\n");
		server.run(server.invocation(install, "--skip-test-db", "--skip-name-resolve", "--innodb-flush-method=nosync"));
		server.start();
		return server;
	}

	public String url() {
		return "jdbc:mariadb://127.0.0.1:" + port() + "/app";
	}

	@Override
	protected List<String> command() {
		List<String> command = invocation(this.program, "--bind-address=127.0.0.1", "--port=" + port(),
				"--skip-grant-tables", "--socket=" + directory().resolve("socket"),
				"--init-file=" + directory().resolve("init.sql"));
		command.addAll(this.options);
		return command;
	}

	private List<String> invocation(Path executable, String... arguments) {
		List<String> command = new ArrayList<>(
				List.of(executable.toString(), "--no-defaults", "--datadir=" + directory().resolve("data"),
						"--user=" + System.getProperty("user.name"), "--innodb-log-file-size=16M"));
		command.addAll(List.of(arguments));
		return command;
	}

	@Override
	protected String readyText() {
		return "ready for connections";
	}

}
