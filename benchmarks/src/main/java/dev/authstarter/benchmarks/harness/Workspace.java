package dev.authstarter.benchmarks.harness;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.stream.Stream;

import org.springframework.util.FileSystemUtils;

/** The files of a run. The working directory is that of the benchmarks module. */
public final class Workspace {

	private static final Path TARGET = Path.of("target").toAbsolutePath();

	private Workspace() {
	}

	/** A place under {@code target} that outlasts the run. */
	public static Path kept(String name) {
		return TARGET.resolve(name);
	}

	/** An empty directory. It is not in {@code /tmp}, where a sync may cost nothing. */
	public static Path scratch(String name) {
		return unchecked(() -> {
			Path directory = TARGET.resolve("scratch").resolve(name);
			FileSystemUtils.deleteRecursively(directory);
			return Files.createDirectories(directory);
		});
	}

	/** Boot's web, security and Thymeleaf starters. */
	public static List<String> plainClassPath() {
		return classPath(TARGET.resolve("runtime.classpath"));
	}

	/** What our starter brings, and the jars whose names start as given. */
	public static List<String> starterClassPath(String... extraJars) {
		Stream<String> extra = fullClassPath().stream()
			.filter((jar) -> Stream.of(extraJars).anyMatch(Path.of(jar).getFileName().toString()::startsWith));
		return Stream.concat(classPath(Path.of("../auth-spring-boot-starter/target/runtime.classpath")).stream(), extra)
			.toList();
	}

	/** With an earlier release's jar in place of today's, if one is given. */
	public static Optional<List<String>> withBaseline(List<String> classPath) {
		return Optional.ofNullable(System.getenv("BENCHMARK_BASELINE"))
			.filter((jar) -> !jar.isBlank())
			.map((jar) -> classPath.stream()
				.map((each) -> each.contains("auth-spring-boot-autoconfigure") ? jar : each)
				.toList());
	}

	public static List<String> fullClassPath() {
		return classPath(TARGET.resolve("full.classpath"));
	}

	private static List<String> classPath(Path file) {
		String jars = unchecked(() -> Files.readString(file)).strip();
		return List.of((TARGET.resolve("classes") + File.pathSeparator + jars).split(File.pathSeparator, -1));
	}

	/** Rethrows checked exceptions unchecked, since any failure ends the benchmark. */
	public static <T> T unchecked(Callable<T> work) {
		try {
			return work.call();
		}
		catch (RuntimeException ex) {
			throw ex;
		}
		catch (Exception ex) {
			throw new IllegalStateException(ex);
		}
	}

}
