package dev.authstarter.connection.internal;

import java.util.function.BooleanSupplier;

import dev.authstarter.session.internal.VerifiedSession;

/**
 * What authenticated the request that opened a connection.
 *
 * @param bearer whether the token was in the header, so that nothing renews it
 * @param tokenAccepted whether the token is still accepted, apart from what the session's
 * row says. It may call the authorization server, and throws if that is unavailable
 */
record Credential(VerifiedSession<?> session, boolean bearer, BooleanSupplier tokenAccepted) {
}
