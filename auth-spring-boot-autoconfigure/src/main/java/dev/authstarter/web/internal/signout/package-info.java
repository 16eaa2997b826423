/**
 * Cancelling a browser's unfinished sign-ins.
 */
@NullMarked
package dev.authstarter.web.internal.signout;

import org.jspecify.annotations.NullMarked;
