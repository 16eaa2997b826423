package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.internal.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * One person of a connection, whom a sign-in or a SCIM client has introduced. Addresses
 * and ids are keyed hashes, so that a deactivation can outlive the account.
 *
 * @param subject the subject of their identity; null before their first sign-in
 * @param login their account at the identity provider; null until they sign in with it
 * @param addresses their current addresses
 * @param aliases every hash that has led to them, for clean-up
 * @param directoryId their SCIM user's id, if a SCIM client manages them
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record EnterpriseUser(String id, String connection, Status status, @Nullable String subject,
		@Nullable Login login, List<String> addresses, List<String> aliases, @Nullable String directoryId) {

	private static final int MAX_ALIASES = 100;

	static EnterpriseUser create(String connection) {
		return new EnterpriseUser(Bytes.randomText(15), connection, Status.ACTIVE, null, null, List.of(), List.of(),
				null);
	}

	boolean hasAccess() {
		return this.status == Status.ACTIVE;
	}

	boolean provisioned() {
		return this.directoryId != null;
	}

	EnterpriseUser withStatus(Status changed, String scimId) {
		return new EnterpriseUser(this.id, this.connection, changed, this.subject, this.login, this.addresses,
				this.aliases, scimId);
	}

	EnterpriseUser withLogin(@Nullable String newSubject, @Nullable Login changed) {
		return new EnterpriseUser(this.id, this.connection, this.status, newSubject, changed, this.addresses,
				this.aliases, this.directoryId);
	}

	/** After a rename, a user name may stand for somebody else. */
	EnterpriseUser withoutReusableLogin() {
		return (this.login == null || this.login.permanent()) ? this : withLogin(this.subject, null);
	}

	EnterpriseUser withAddresses(List<String> changed) {
		return new EnterpriseUser(this.id, this.connection, this.status, this.subject, this.login, changed,
				this.aliases, this.directoryId)
			.withAliases(changed);
	}

	EnterpriseUser withAliases(List<String> more) {
		List<String> all = Stream.concat(this.aliases.stream(), more.stream()).distinct().toList();
		return new EnterpriseUser(this.id, this.connection, this.status, this.subject, this.login, this.addresses,
				all.subList(Math.max(0, all.size() - MAX_ALIASES), all.size()), this.directoryId);
	}

	public enum Status {

		ACTIVE, INACTIVE,

		/** The SCIM user was deleted, so nothing can reactivate this one. */
		DELETED

	}

	/** See {@link FederatedUser}. */
	record Login(String id, String issuer, FederatedUser.IdKind kind) {

		boolean permanent() {
			return this.kind != FederatedUser.IdKind.NAME;
		}

		/**
		 * Whether it may be the same person's, after the company has changed its identity
		 * provider or has begun to send a more reliable id.
		 */
		boolean maySucceed(@Nullable Login earlier) {
			return earlier == null || !earlier.issuer.equals(this.issuer) || this.kind.compareTo(earlier.kind) > 0;
		}

	}

}
