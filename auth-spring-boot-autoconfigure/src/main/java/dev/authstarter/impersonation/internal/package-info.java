/**
 * Read-only sessions in which support staff see the application as one of its users.
 */
@NullMarked
package dev.authstarter.impersonation.internal;

import org.jspecify.annotations.NullMarked;
