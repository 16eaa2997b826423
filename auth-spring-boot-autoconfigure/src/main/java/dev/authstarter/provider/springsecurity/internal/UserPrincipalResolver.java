package dev.authstarter.provider.springsecurity.internal;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.LogText;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionUser;
import dev.authstarter.session.internal.SessionUserResolver;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.security.core.CredentialsContainer;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextHolderStrategy;
import org.springframework.security.core.userdetails.User;

/**
 * Presents a {@link UserSessionRecord} to Spring Security as a form login would have: by
 * its user name, with the application's own user as the principal.
 */
record UserPrincipalResolver(UserSessions users, SessionRevoker revoker, PersistenceContexts persistence,
		Supplier<SecurityContextHolderStrategy> contexts) implements SessionUserResolver {

	private static final Log logger = LogFactory.getLog(UserPrincipalResolver.class);

	/** For a client of the issuer, which has no access to the user store. */
	static Optional<SessionUser> resolveWithoutStore(VerifiedSession<?> session) {
		return (session.properties() instanceof UserSessionRecord record)
				? Optional.of(plainUser(record, record.authorities())) : Optional.empty();
	}

	private static SessionUser plainUser(UserSessionRecord record, List<String> authorities) {
		return new SessionUser(record.username(), authorities, () -> record.hasNameAsPrincipal() ? record.username()
				: new User(record.username(), null, AuthorityUtils.createAuthorityList(authorities)));
	}

	@Override
	public Optional<SessionUser> resolve(VerifiedSession<?> session) {
		if (!(session.properties() instanceof UserSessionRecord record)) {
			return Optional.empty();
		}
		List<String> authorities = require(() -> this.users.authoritiesOf(record), session);
		if (!record.isReloadable()) {
			return Optional.of(plainUser(record, authorities));
		}
		Supplier<Object> principal = () -> require(() -> load(record), session);
		if (this.persistence.areInUse()) {
			Object loaded = principal.get();
			principal = () -> loaded;
		}
		return Optional.of(new SessionUser(record.username(), authorities, principal));
	}

	/**
	 * The service runs unauthenticated, as it does at a sign-in. If it read the current
	 * principal, as to choose a data source, it would otherwise call itself without end.
	 */
	private Optional<Object> load(UserSessionRecord record) {
		SecurityContextHolderStrategy contexts = this.contexts.get();
		SecurityContext current = contexts.getContext();
		contexts.setContext(contexts.createEmptyContext());
		try {
			return this.users.reload(record)
				.map((found) -> record.hasNameAsPrincipal() ? record.username()
						: erase(found.user().principal(), record));
		}
		finally {
			contexts.setContext(current);
		}
	}

	/** Erasing the password of a managed entity would erase it in the database. */
	private Object erase(Object principal, UserSessionRecord record) {
		return (principal instanceof CredentialsContainer credentials && !this.persistence.isOpen()
				&& this.users.findProvider(record.provider()).orElseThrow().directory().erasesCredentials())
						? Principals.withoutCredentials(credentials) : principal;
	}

	private <T> T require(Supplier<Optional<T>> query, VerifiedSession<?> session) {
		try {
			return query.get().orElseThrow(() -> {
				this.revoker.revoke(session.id(), SessionRevokedEvent.Reason.REFUSED);
				return PrincipalUnavailableException.sessionEnded();
			});
		}
		catch (StoreUnavailableException ex) {
			logger.warn("A session's user could not be loaded. " + LogText.of(ex.getMessage()));
			throw PrincipalUnavailableException.outage(ex);
		}
	}

}
