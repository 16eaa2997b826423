/**
 * Enterprise connections, and the rules that they impose on every sign-in and session.
 */
@NullMarked
package dev.authstarter.enterprise.internal;

import org.jspecify.annotations.NullMarked;
