/**
 * Closes WebSockets and streamed responses when the session that opened them ends.
 */
@NullMarked
package dev.authstarter.connection.internal;

import org.jspecify.annotations.NullMarked;
