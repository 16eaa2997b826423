/**
 * The application that is put under load.
 */
@NullMarked
package dev.authstarter.benchmarks.app;

import org.jspecify.annotations.NullMarked;
