/** Outbound HTTP calls, and caches of remote documents and keys. */
@NullMarked
package dev.authstarter.internal.remote;

import org.jspecify.annotations.NullMarked;
