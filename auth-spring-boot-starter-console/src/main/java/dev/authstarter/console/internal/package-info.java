/**
 * The support console's routes, access rules and actions.
 */
@NullMarked
package dev.authstarter.console.internal;

import org.jspecify.annotations.NullMarked;
