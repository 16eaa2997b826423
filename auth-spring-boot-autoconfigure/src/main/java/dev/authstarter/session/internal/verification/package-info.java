/** Token verification and its caches. */
@NullMarked
package dev.authstarter.session.internal.verification;

import org.jspecify.annotations.NullMarked;
