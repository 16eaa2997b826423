package dev.authstarter.production;

import java.nio.file.Path;
import java.util.List;

import dev.authstarter.support.servers.Server;

/** A forward proxy on loopback that requires the credentials shop and secret. */
final class Tinyproxy extends Server {

	private final Path program;

	Tinyproxy(Path program) {
		this.program = program;
	}

	@Override
	protected List<String> command() {
		Path settings = write("tinyproxy.conf", """
				Port %d
				Listen 127.0.0.1
				BasicAuth shop secret
				LogLevel Info
				""".formatted(port()));
		return List.of(this.program.toString(), "-d", "-c", settings.toString());
	}

	@Override
	protected String readyText() {
		return "Accepting connections";
	}

}
