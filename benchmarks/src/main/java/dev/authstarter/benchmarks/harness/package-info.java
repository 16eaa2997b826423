/**
 * Starts servers, loads them and reports ratios.
 */
@NullMarked
package dev.authstarter.benchmarks.harness;

import org.jspecify.annotations.NullMarked;
