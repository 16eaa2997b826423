/**
 * Do not copy this package. It plays a social provider and a customer's server, and signs
 * in whoever asks.
 */
@NullMarked
package dev.authstarter.sample.demo;

import org.jspecify.annotations.NullMarked;
