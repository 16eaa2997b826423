package dev.authstarter.benchmarks.harness;

import java.io.File;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/** Command lines. Each ends by itself in time, even if the benchmark is killed. */
public final class Commands {

	private Commands() {
	}

	/** {@code BENCHMARK_JVM_OPTIONS} is added, as for a profiler. */
	public static List<String> java(String heap, List<String> classPath, Class<?> main, List<String> arguments) {
		List<String> command = new ArrayList<>(
				List.of(Path.of(System.getProperty("java.home"), "bin", "java").toString(), "-Xms" + heap,
						"-Xmx" + heap, "--enable-native-access=ALL-UNNAMED"));
		command.addAll(List.of(StringUtils.tokenizeToStringArray(System.getenv("BENCHMARK_JVM_OPTIONS"), " ")));
		command.addAll(List.of("-cp", String.join(File.pathSeparator, classPath), main.getName()));
		command.addAll(arguments);
		return command;
	}

	/** Waits for the command to end, and returns its output. */
	public static String run(List<String> command) {
		Process process = start(command);
		String output = process.inputReader().lines().collect(Collectors.joining("\n"));
		Assert.state(Workspace.unchecked(process::waitFor) == 0, () -> command.get(0) + " failed:\n" + output);
		return output;
	}

	static Process start(List<String> command) {
		List<String> bounded = Stream.concat(Stream.of("timeout", "--foreground", "15m"), command.stream()).toList();
		return Workspace.unchecked(new ProcessBuilder(bounded).redirectErrorStream(true)::start);
	}

}
