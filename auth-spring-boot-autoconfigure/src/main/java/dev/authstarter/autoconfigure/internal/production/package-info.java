/**
 * Whether an application is deployed, and the checks that stop an unsafe one at start-up.
 */
@NullMarked
package dev.authstarter.autoconfigure.internal.production;

import org.jspecify.annotations.NullMarked;
