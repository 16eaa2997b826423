package dev.authstarter.autoconfigure.internal.settings;

import java.time.Duration;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.account}.
 *
 * @param maxAge How recent a sign-in must be to change a factor or add a sign-in method.
 */
public record AccountProperties(@DefaultValue("10m") Duration maxAge) {
}
