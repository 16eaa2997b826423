package dev.authstarter.benchmarks.harness;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.locks.LockSupport;
import java.util.function.IntFunction;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.springframework.util.Assert;

/**
 * One kind of load from wrk. One wrong answer fails the run, since refusals are quick.
 */
public final class Wrk {

	private static final Pattern RESULT = Pattern.compile("RESULT (\\d+) (\\d+) (\\d+) (\\d+)");

	public static final int CONNECTIONS = 16;

	private static final String GET = "get.lua";

	private static final String FLOOD = "flood.lua";

	private final String script;

	private final String url;

	private final List<String> arguments;

	private Wrk(String script, String url, String... arguments) {
		this.script = script;
		this.url = url;
		this.arguments = List.of(arguments);
	}

	/**
	 * GET requests, each with one of the first {@code count} lines of a file as a header.
	 */
	public static Wrk get(String url, Path headers, int count, boolean random) {
		return new Wrk(GET, url, headers.toString(), Integer.toString(count), random ? "random" : "in-order");
	}

	/** GET requests that all have this header line, or none if it is empty. */
	public static Wrk get(String url, String header) {
		Path file = Workspace.scratch("header-" + Integer.toHexString(header.hashCode())).resolve("line");
		return get(url, Workspace.unchecked(() -> Files.writeString(file, header + "\n")), 1, false);
	}

	public static Wrk signIns(String issuerUrl) {
		return new Wrk("issuer.lua", issuerUrl, "sign-in");
	}

	/** Sign-ins of the same user again and again, one user for each connection. */
	public static Wrk returningSignIns(String issuerUrl) {
		return new Wrk("issuer.lua", issuerUrl, "returning");
	}

	public static Wrk refreshes(String issuerUrl) {
		return new Wrk("issuer.lua", issuerUrl, "refresh");
	}

	/**
	 * Chains of refreshes that begin with the tokens in a file, one for each connection.
	 */
	public static Wrk refreshes(String issuerUrl, Path tokens) {
		return new Wrk("issuer.lua", issuerUrl, "refresh", tokens.toString());
	}

	/**
	 * Requests that are to be answered with one of these statuses, such as {@code 401}.
	 */
	public static Wrk flood(String url, String statuses, String header, String form) {
		return new Wrk(FLOOD, url, statuses, header, form);
	}

	/** Each in turn, for three seconds a turn. */
	public static void warmUp(int turns, Wrk... loads) {
		for (int turn = 0; turn < Effort.warmUp(turns); turn++) {
			Stream.of(loads).forEach((load) -> warmUpOnce((connections) -> load, 1));
		}
	}

	/**
	 * One connection leaves a core to the JIT compiler, which would need minutes under
	 * full load on a small machine. But code that has seen no contention is compiled
	 * again when it comes, so the turn begins with some.
	 * @param load gives a load for so many connections
	 */
	public static void warmUpOnce(IntFunction<Wrk> load, int thirdInSeconds) {
		load.apply(CONNECTIONS).run(CONNECTIONS, thirdInSeconds);
		load.apply(1).run(1, 2 * thirdInSeconds);
	}

	/** How many were done each second. */
	public double perSecond(int seconds) {
		return run(CONNECTIONS, Effort.seconds(seconds)).perSecond();
	}

	/** How many were done in all. */
	public long count(int connections, int seconds) {
		return run(connections, Effort.seconds(seconds)).count();
	}

	/** The 99th percentile of the latency, in microseconds. */
	public double slowest(int seconds) {
		return run(CONNECTIONS, Effort.seconds(seconds)).percentile99();
	}

	/** The same beside another load, which starts before and ends after it. */
	public double slowest(int seconds, Wrk flood, int connections) {
		CompletableFuture<Result> flooding = CompletableFuture
			.supplyAsync(() -> flood.run(connections, Effort.seconds(seconds) + 1));
		LockSupport.parkNanos(700_000_000);
		double slowest = slowest(seconds);
		System.out.printf(Locale.ROOT, "      %,.0f a second from %d connections%n", flooding.join().perSecond(),
				connections);
		return slowest;
	}

	private Result run(int connections, int seconds) {
		// A script's state belongs to a thread, and a browser needs a state of its own.
		int threads = (this.script.equals(GET) || this.script.equals(FLOOD)) ? 1 : connections;
		List<String> command = new ArrayList<>(List.of("wrk", "-t" + threads, "-c" + connections, "-d" + seconds + "s",
				"--timeout", "30s", "-s", "src/main/wrk/" + this.script, this.url, "--"));
		command.addAll(this.arguments);
		String output = Commands.run(command);
		Matcher result = RESULT.matcher(output);
		Assert.state(result.find() && result.group(2).equals("0"), () -> "Requests failed:\n" + output);
		long count = Long.parseLong(result.group(1));
		return new Result(count, count * 1e6 / Long.parseLong(result.group(3)), Long.parseLong(result.group(4)));
	}

	private record Result(long count, double perSecond, double percentile99) {
	}

}
