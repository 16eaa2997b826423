/**
 * Settings and wiring. The settings are the API; these classes are not.
 */
@NullMarked
package dev.authstarter.autoconfigure;

import org.jspecify.annotations.NullMarked;
