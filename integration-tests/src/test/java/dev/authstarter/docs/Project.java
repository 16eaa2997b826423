package dev.authstarter.docs;

import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;

/** The files of the checkout. */
final class Project {

	static final Path ROOT = Path.of("..").toAbsolutePath().normalize();

	/** The sources of the modules that have settings and routes. */
	static final List<Path> SOURCE_ROOTS = List.of(ROOT.resolve("auth-spring-boot-autoconfigure/src/main/java"),
			ROOT.resolve("auth-spring-boot-starter-console/src/main/java"),
			ROOT.resolve("auth-spring-boot-starter-saml/src/main/java"),
			ROOT.resolve("auth-spring-boot-starter-scim/src/main/java"));

	private Project() {
	}

	static List<Path> files(String suffix) {
		List<Path> found = new ArrayList<>();
		collect(ROOT.toFile(), suffix, found);
		return found;
	}

	private static void collect(File directory, String suffix, List<Path> found) {
		for (File file : directory.listFiles()) {
			if (file.isDirectory() && !file.getName().matches("target|node_modules|\\..*")) {
				collect(file, suffix, found);
			}
			else if (file.getName().endsWith(suffix)) {
				found.add(file.toPath());
			}
		}
	}

	static Path sourceOf(Class<?> type) {
		return SOURCE_ROOTS.stream()
			.map((root) -> root.resolve(type.getNestHost().getName().replace('.', '/') + ".java"))
			.filter(Files::exists)
			.findFirst()
			.orElseThrow();
	}

	static String read(Path file) {
		try {
			return Files.readString(ROOT.resolve(file)).replace("\r\n", "\n");
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	/** The code blocks of a language in all pages. */
	static List<String> blocks(String language) {
		return files(".md").stream().flatMap((page) -> blocks(language, page).stream()).toList();
	}

	static List<String> blocks(String language, Path page) {
		return find("(?s)```" + language + "\n(.*?)```", read(page));
	}

	/** The first group of each match. */
	static List<String> find(String regex, String text) {
		return Pattern.compile(regex).matcher(text).results().map((match) -> match.group(1)).toList();
	}

}
