package dev.authstarter.session.internal;

/**
 * A bean by which a feature adds a session record of its own. Declare it even while the
 * feature is off, so that a client of an issuer that has the feature can read its tokens.
 */
public record BuiltInSessionType(Class<?> type) {
}
