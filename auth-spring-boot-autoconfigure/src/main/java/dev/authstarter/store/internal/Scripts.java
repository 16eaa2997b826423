package dev.authstarter.store.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

import org.springframework.core.io.ClassPathResource;

/** The SQL and Lua files in the jar. */
final class Scripts {

	static final String FOLDER = "dev/authstarter/store/";

	private Scripts() {
	}

	static String read(String name) {
		try {
			return new ClassPathResource(FOLDER + name, Scripts.class.getClassLoader())
				.getContentAsString(StandardCharsets.UTF_8);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
