/**
 * The application whose start-up is timed.
 */
@NullMarked
package dev.authstarter.benchmarks.minimal;

import org.jspecify.annotations.NullMarked;
