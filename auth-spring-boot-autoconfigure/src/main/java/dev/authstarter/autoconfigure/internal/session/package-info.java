/** Configuration of sessions. */
@NullMarked
package dev.authstarter.autoconfigure.internal.session;

import org.jspecify.annotations.NullMarked;
