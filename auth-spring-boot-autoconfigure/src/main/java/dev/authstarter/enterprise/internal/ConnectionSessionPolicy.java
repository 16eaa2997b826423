package dev.authstarter.enterprise.internal;

import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.StoredIdentity;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Applies the {@link AccessRules} to sessions, and records whose they are. */
@Order(Ordered.HIGHEST_PRECEDENCE)
record ConnectionSessionPolicy(AccessRules rules, ConnectionRegistry connections, SubjectLinkRepository links,
		FederatedSessions sessions, SessionCodec codec) implements SessionPolicy, SessionHook {

	private static final Log logger = LogFactory.getLog(ConnectionSessionPolicy.class);

	@Override
	public boolean allowsRenewal(SessionRow row) {
		try {
			requireNotBlocked(row);
			return true;
		}
		catch (SignInException ex) {
			logger.info("A session was not renewed (%s): %s".formatted(ex.code(), ex.getMessage()));
			return false;
		}
	}

	/**
	 * Somebody who acts for an account need not have signed in the way its owner must.
	 */
	@Override
	public void requireNotBlocked(SessionRow row) {
		SessionRow.Ancestry from = row.ancestry();
		boolean acting = from != null && (row.actor() != null || row.actsForAnotherSubject());
		if (acting) {
			this.rules.check(new AccessRules.Access(null, null, null, row.subject(), false));
		}
		// An impersonation ends with its actor's session, which is checked itself.
		if (row.actor() == null) {
			this.rules.check(accessOf(row, (acting && from != null) ? from.subject() : row.subject()));
		}
	}

	private static AccessRules.Access accessOf(SessionRow row, String subject) {
		SessionRow.Source source = row.source();
		String provider = source.provider();
		boolean imported = provider == null && row.delivery() == SessionRow.Delivery.CLIENT;
		String email = Optional.ofNullable(source.email())
			.or(() -> StoredIdentity.of(row).map(StoredIdentity::email))
			.or(() -> imported ? Optional.of(Json.tree(row.properties()).path("email").stringValue(""))
					: Optional.empty())
			.flatMap(Address::email)
			.map(Address::value)
			.orElse(null);
		return new AccessRules.Access(ConnectionState.idOf(provider).orElse(null),
				FederatedSession.of(source).orElse(null), email, subject,
				imported || (provider != null && !provider.equals(ProviderRegistry.CLIENT_CREDENTIALS)));
	}

	/** Checks first, so that a sign-in that will be refused links nothing. */
	@Override
	public void beforeSave(SessionRow row) {
		FederatedSession.of(row.source()).ifPresent((session) -> {
			requireNotBlocked(row);
			this.sessions.addDependent(session, row.id());
			if (this.codec.hasStableSubject(row) && !row.actsForAnotherSubject()
					&& !this.links.add(row.subject(), ConnectionState.idOf(row.source().provider()).orElseThrow(),
							session.userId(), row.id(), (other) -> this.connections.find(other).isPresent())) {
				throw AccessRules.anotherConnection();
			}
		});
	}

	@Override
	public void afterRollBack(SessionRow row) {
		FederatedSession.of(row.source())
			.filter((session) -> this.links.find(row.subject())
				.filter((link) -> row.id().equals(link.users().get(session.userId())))
				.isPresent())
			.ifPresent((session) -> this.links.remove(row.subject(), session.userId()));
	}

}
