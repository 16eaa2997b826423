/**
 * The core's auto-configuration. {@link dev.authstarter.autoconfigure.AuthFeature}
 * declares the settings of a feature.
 */
@NullMarked
package dev.authstarter.autoconfigure;

import org.jspecify.annotations.NullMarked;
