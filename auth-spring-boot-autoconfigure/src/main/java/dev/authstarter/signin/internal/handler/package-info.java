/**
 * Running one request of a flow.
 */
@NullMarked
package dev.authstarter.signin.internal.handler;

import org.jspecify.annotations.NullMarked;
