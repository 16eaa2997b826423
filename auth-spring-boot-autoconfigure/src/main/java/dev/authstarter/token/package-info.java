/**
 * Keys, and what is signed and sealed with them.
 */
@NullMarked
package dev.authstarter.token;

import org.jspecify.annotations.NullMarked;
