/** Creating, storing and revoking sessions. */
@NullMarked
package dev.authstarter.session.internal.lifecycle;

import org.jspecify.annotations.NullMarked;
