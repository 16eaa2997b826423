/**
 * The page on which the holder of a session confirms who they are. A feature sends the
 * browser there with {@code StepUpService.ask}, and keeps what it must resume in
 * {@code PendingActions}.
 */
@NullMarked
package dev.authstarter.web.internal.reauthentication;

import org.jspecify.annotations.NullMarked;
