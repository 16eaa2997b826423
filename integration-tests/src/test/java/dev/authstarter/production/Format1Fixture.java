package dev.authstarter.production;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.support.PropertiesLoaderUtils;

/**
 * The checked-in store of format 1. Its keys and password were made for it and guard
 * nothing.
 */
final class Format1Fixture {

	private Format1Fixture() {
	}

	static CoreDataSet copyTo(Path directory) {
		try (InputStream file = new ClassPathResource("format-1/auth.db").getInputStream()) {
			Files.copy(file, directory.resolve("auth.db"));
			return new CoreDataSet(
					PropertiesLoaderUtils.loadProperties(new ClassPathResource("format-1/issued.properties")));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
