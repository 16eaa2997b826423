/**
 * The scenarios that {@code benchmarks/run} knows.
 */
@NullMarked
package dev.authstarter.benchmarks;

import org.jspecify.annotations.NullMarked;
