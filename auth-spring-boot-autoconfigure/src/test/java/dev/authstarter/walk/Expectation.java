package dev.authstarter.walk;

import java.time.Instant;

/**
 * What the model knows. It is {@code MAYBE} only where the manual allows either outcome,
 * as after a 503, or is silent.
 */
enum Expectation {

	NO, MAYBE, YES;

	static Expectation of(boolean fact) {
		return fact ? YES : NO;
	}

	/** Whether something still lasts that ends between the two moments. */
	static Expectation lasts(Instant now, Instant earliestEnd, Instant latestEnd) {
		return now.isBefore(earliestEnd) ? YES : now.isAfter(latestEnd) ? NO : MAYBE;
	}

	Expectation not() {
		return (this == MAYBE) ? MAYBE : of(this == NO);
	}

	Expectation and(Expectation other) {
		return (compareTo(other) < 0) ? this : other;
	}

	Expectation or(Expectation other) {
		return (compareTo(other) > 0) ? this : other;
	}

	/** One of the two holds, and the model cannot tell which. */
	Expectation either(Expectation other) {
		return (this == other) ? this : MAYBE;
	}

	boolean possible() {
		return this != NO;
	}

	boolean admits(boolean seen) {
		return this != of(!seen);
	}

}
