package dev.authstarter.store.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;

import org.springframework.core.io.ClassPathResource;

public final class StoreScripts {

	public static final String FOLDER = "dev/authstarter/store/";

	private StoreScripts() {
	}

	public static String read(String name) {
		try {
			return new ClassPathResource(FOLDER + name, StoreScripts.class.getClassLoader())
				.getContentAsString(StandardCharsets.UTF_8);
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
