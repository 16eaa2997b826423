/**
 * Metrics, health and the masking of secrets, for applications that have Actuator.
 */
@NullMarked
package dev.authstarter.observe;

import org.jspecify.annotations.NullMarked;
