package dev.authstarter.benchmarks.harness;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.DoubleFunction;
import java.util.function.DoubleSupplier;
import java.util.stream.IntStream;

/**
 * Measures several things in turn, round after round. A ratio is taken within each round,
 * so that a machine whose speed drifts changes both of its sides alike.
 */
public final class Comparison {

	private final Map<String, DoubleSupplier> contenders = new LinkedHashMap<>();

	private final Map<String, List<Double>> figures = new LinkedHashMap<>();

	private final String unit;

	public Comparison(String unit) {
		this.unit = unit;
	}

	public Comparison add(String name, DoubleSupplier measurement) {
		this.contenders.put(name, measurement);
		this.figures.put(name, new ArrayList<>());
		return this;
	}

	public Comparison add(String name, Wrk load, int seconds) {
		return add(name, () -> load.perSecond(seconds));
	}

	/** Every other round runs in reverse order, to cancel out ordering effects. */
	public Comparison run(int warmUpRounds, int rounds) {
		List<String> order = new ArrayList<>(this.contenders.keySet());
		for (int round = -Effort.warmUp(warmUpRounds); round < Effort.rounds(rounds); round++) {
			StringJoiner line = new StringJoiner(", ", (round < 0) ? "    warm-up: " : "    round: ", "");
			for (String name : order) {
				double figure = Objects.requireNonNull(this.contenders.get(name)).getAsDouble();
				line.add(name + " " + Math.round(figure));
				if (round >= 0) {
					figuresOf(name).add(figure);
				}
			}
			System.out.println(line);
			Collections.reverse(order);
		}
		this.figures.forEach((name, values) -> System.out.printf(Locale.ROOT, "  %-36s %,9.0f %s%n", name,
				median(values), this.unit));
		return this;
	}

	public Comparison atLeast(double target, String name, String baseline) {
		return ratio(name, baseline, (ratio) -> verdict("at least " + target, ratio >= target));
	}

	public Comparison atMost(double target, String name, String baseline) {
		return ratio(name, baseline, (ratio) -> verdict("at most " + target, ratio <= target));
	}

	public Comparison ratio(String name, String baseline) {
		return ratio(name, baseline, (ratio) -> "");
	}

	private Comparison ratio(String name, String baseline, DoubleFunction<String> verdict) {
		List<Double> ratios = IntStream.range(0, figuresOf(name).size())
			.mapToObj((round) -> figuresOf(name).get(round) / figuresOf(baseline).get(round))
			.toList();
		System.out.printf(Locale.ROOT, "  %-60s %5.2f (%.2f to %.2f)  %s%n", name + " / " + baseline, median(ratios),
				Collections.min(ratios), Collections.max(ratios), verdict.apply(median(ratios)));
		return this;
	}

	private static String verdict(String target, boolean met) {
		return target + (met ? ": met" : ": MISSED");
	}

	private List<Double> figuresOf(String name) {
		return Objects.requireNonNull(this.figures.get(name), name);
	}

	private static double median(List<Double> values) {
		List<Double> sorted = values.stream().sorted().toList();
		return (sorted.get((sorted.size() - 1) / 2) + sorted.get(sorted.size() / 2)) / 2;
	}

}
