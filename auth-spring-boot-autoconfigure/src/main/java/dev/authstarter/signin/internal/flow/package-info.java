/** A flow's state, its cookies, and the guard against duplicate submits. */
@NullMarked
package dev.authstarter.signin.internal.flow;

import org.jspecify.annotations.NullMarked;
