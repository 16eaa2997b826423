package dev.authstarter.issuer.internal;

import dev.authstarter.signin.internal.flow.ClientFlowHandler;

/**
 * Takes part in ending a client's flow. The bean with the lowest order is the outermost,
 * and the innermost handler redirects to the client.
 */
@FunctionalInterface
public interface ClientFlowDecorator {

	ClientFlowHandler decorate(ClientFlowHandler next);

}
