package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.Optional;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderRequiredException;
import org.jspecify.annotations.Nullable;

/**
 * Decides whether connections allow a sign-in or a session. The same rules run before the
 * handler, at each step, after a session is stored, and at each renewal.
 */
record AccessRules(ConnectionRegistry connections, EnterpriseUserRepository users, SubjectLinkRepository links,
		FederatedSessions sessions) {

	/** Throws {@link SignInException} to refuse. */
	void check(Access access) {
		Optional<EnterpriseUser> signedIn = Optional.ofNullable(access.connection())
			.map((id) -> requireFederatedSession(id, access.session()));
		Optional<EnterpriseUser> byAddress = Optional.ofNullable(access.email())
			.flatMap((email) -> checkAddress(email, access));
		if (access.subject() != null) {
			this.links.find(access.subject())
				.ifPresent((link) -> checkSubject(link, signedIn.or(() -> byAddress).orElse(null), access));
		}
	}

	private EnterpriseUser requireFederatedSession(String id, @Nullable FederatedSession session) {
		Connection connection = this.connections.find(id)
			.filter(ConnectionState::enabled)
			.orElseThrow(AccessRules::disabled)
			.connection();
		Optional<EnterpriseUser> user = Optional.ofNullable(session)
			.flatMap((found) -> this.users.findById(found.userId()));
		user.ifPresent(AccessRules::requireActive);
		if (session == null || user.isEmpty() || !this.sessions.isActive(connection, session)) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The sign-in at the identity provider has been ended, or is older than the connection's max-lifetime");
		}
		return user.get();
	}

	/** Returns the user who has the address now. */
	private Optional<EnterpriseUser> checkAddress(String email, Access access) {
		Connection connection = this.connections.findByAddress(email)
			.filter((found) -> found.manages(email))
			.orElse(null);
		if (connection == null) {
			return Optional.empty();
		}
		Optional<EnterpriseUser> user = this.users.findByAddress(connection.id(), email);
		user.ifPresent(AccessRules::requireActive);
		enforce(connection, access);
		return user.filter((found) -> found.addresses().contains(this.users.addressHash(connection.id(), email)));
	}

	private void checkSubject(SubjectLinkRepository.Link link, @Nullable EnterpriseUser user, Access access) {
		Connection owner = this.connections.find(link.connection()).map(ConnectionState::connection).orElse(null);
		if (access.connection() != null && !access.connection().equals(link.connection())) {
			if (owner != null) {
				throw anotherConnection();
			}
			return;
		}
		if (owner != null && access.email() != null && owner.exempt().contains(access.email())) {
			return;
		}
		List<EnterpriseUser> linked = link.users()
			.keySet()
			.stream()
			.flatMap((id) -> this.users.findById(id).stream())
			.toList();
		if (owner != null && user != null && user.provisioned() && user.connection().equals(owner.id())
				&& !link.users().containsKey(user.id()) && linked.stream().anyMatch(EnterpriseUser::provisioned)) {
			throw (access.connection() == null) ? ssoRequired(owner, access.email()) : new SignInException(
					ErrorCodes.NOT_ALLOWED,
					"The SignInHandler returned the account of another SCIM user, probably one who had this email address before. Find accounts by the identity's subject, or free the address in a DirectoryListener");
		}
		linked.forEach(AccessRules::requireActive);
		if (owner != null) {
			enforce(owner, access);
		}
	}

	private static void enforce(Connection connection, Access access) {
		if (connection.enforce() && access.interactive() && !connection.id().equals(access.connection())) {
			throw ssoRequired(connection, access.email());
		}
	}

	static void requireActive(EnterpriseUser user) {
		if (!user.hasAccess()) {
			throw new SignInException(ErrorCodes.ACCOUNT_BLOCKED,
					"The SCIM client of the connection '%s' has deactivated this user, or the last user of this address"
						.formatted(user.connection()));
		}
	}

	static SignInException ssoRequired(Connection connection, @Nullable String email) {
		return new ProviderRequiredException(ErrorCodes.SSO_REQUIRED,
				"The user must sign in through the connection '%s'".formatted(connection.id()),
				connection.providerName(), (email != null && connection.manages(email)) ? email : null);
	}

	static SignInException disabled() {
		return new SignInException(ErrorCodes.CONNECTION_DISABLED, "The connection is disabled");
	}

	static SignInException anotherConnection() {
		return new SignInException(ErrorCodes.NOT_ALLOWED,
				"The SignInHandler returned a subject that belongs to another connection");
	}

	/**
	 * A sign-in or a session.
	 *
	 * @param connection the id of the connection that signed the user in, if one did
	 * @param subject null before the handler has chosen it
	 * @param interactive false for a session that no user signed in to, such as an API
	 * key
	 */
	record Access(@Nullable String connection, @Nullable FederatedSession session, @Nullable String email,
			@Nullable String subject, boolean interactive) {
	}

}
