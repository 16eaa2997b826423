package dev.authstarter.audit.internal;

import java.time.Duration;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The audit log and each account's history.
 *
 * @param enabled Whether to write every AuthEvent to the logger dev.authstarter.audit,
 * and keep a history for each subject. It also turns on the account page, which shows the
 * history.
 * @param retention How long an event stays in a history.
 * @param newDeviceNotice Whether to email users about a sign-in from an unknown browser.
 * Independent of auth.audit.enabled.
 */
@ConfigurationProperties("auth.audit")
record AuditProperties(boolean enabled, @DefaultValue("90d") Duration retention, boolean newDeviceNotice) {
}
