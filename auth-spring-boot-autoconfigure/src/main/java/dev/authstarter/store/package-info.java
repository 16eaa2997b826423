/**
 * Where keys, sessions, links and counters are kept.
 */
@NullMarked
package dev.authstarter.store;

import org.jspecify.annotations.NullMarked;
