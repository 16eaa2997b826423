/** The session filter, and the error handling and rules of the security chains. */
@NullMarked
package dev.authstarter.web.internal.security;

import org.jspecify.annotations.NullMarked;
