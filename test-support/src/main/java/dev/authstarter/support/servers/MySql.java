package dev.authstarter.support.servers;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** MySQL, with its default collation, which ignores case and accents. */
public final class MySql extends Server {

	private final Path program;

	private MySql(Path program) {
		this.program = program;
	}

	public static MySql launch(Path mysqld) {
		MySql server = new MySql(mysqld);
		server.write("init.sql", "CREATE DATABASE IF NOT EXISTS app;\n");
		server.run(server.invocation("--initialize-insecure"));
		server.start();
		return server;
	}

	public String url() {
		return "jdbc:mysql://127.0.0.1:" + port() + "/app";
	}

	@Override
	protected List<String> command() {
		return invocation("--bind-address=127.0.0.1", "--port=" + port(), "--mysqlx=OFF",
				"--socket=" + directory().resolve("socket"), "--init-file=" + directory().resolve("init.sql"));
	}

	private List<String> invocation(String... arguments) {
		List<String> command = new ArrayList<>(List.of(this.program.toString(), "--no-defaults",
				"--datadir=" + directory().resolve("data"), "--user=" + System.getProperty("user.name")));
		command.addAll(List.of(arguments));
		return command;
	}

	@Override
	protected String readyText() {
		return "ready for connections";
	}

}
