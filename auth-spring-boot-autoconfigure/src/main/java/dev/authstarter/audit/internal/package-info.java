/**
 * Turns what happens into {@code AuthEvent}s, and keeps the audit log and each subject's
 * history. No class here may log under its own name, which is below the audit logger's.
 */
@NullMarked
package dev.authstarter.audit.internal;

import org.jspecify.annotations.NullMarked;
