package dev.authstarter.session.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

/**
 * Creates the {@code Authentication} of a session.
 */
public final class SessionAuthenticationFactory {

	private final Supplier<List<SessionUserResolver>> resolvers;

	public SessionAuthenticationFactory(Supplier<List<SessionUserResolver>> resolvers) {
		this.resolvers = resolvers;
	}

	/**
	 * Asks each {@link SessionUserResolver}. If none knows the type, the principal is the
	 * session record.
	 * @throws PrincipalUnavailableException if the session's user cannot be resolved
	 */
	public SessionAuthentication create(VerifiedSession<?> session) {
		for (SessionUserResolver resolver : this.resolvers.get()) {
			Optional<SessionUser> user = resolver.resolve(session);
			if (user.isPresent()) {
				return new SessionAuthentication(session, user.get());
			}
		}
		return new SessionAuthentication(session);
	}

}
