/**
 * The re-authentication page. A feature sends the browser there with {@code
 * StepUpService.challenge}.
 */
@NullMarked
package dev.authstarter.web.internal.reauthentication;

import org.jspecify.annotations.NullMarked;
