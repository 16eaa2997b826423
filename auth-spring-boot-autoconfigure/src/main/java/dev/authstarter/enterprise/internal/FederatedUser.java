package dev.authstarter.enterprise.internal;

import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.Address;
import org.jspecify.annotations.Nullable;

/**
 * A user as an identity provider has described them.
 *
 * @param identity its subject is the user's id there, and its address may be in any
 * domain
 * @param idSource the issuer and the attribute that the id comes from
 * @param permanentId false for an id that can change or pass to somebody else, such as a
 * user name
 * @param userName another name that a SCIM client may know the user by
 * @param groups null if the identity provider left them out because there are too many
 * @param authTime null for now
 * @param logoutNames what a logout request may name this sign-in by
 */
public record FederatedUser(Identity identity, String idSource, boolean permanentId, @Nullable String userName,
		@Nullable List<String> groups, @Nullable Instant authTime, List<String> logoutNames) {

	/** An address is compared without regard to case, and any other id exactly. */
	String id() {
		return Address.email(this.identity.subject()).map(Address::value).orElse(this.identity.subject());
	}

	boolean hasPermanentId() {
		return this.permanentId && Address.email(this.identity.subject()).isEmpty();
	}

	/** The user's addresses that the connection manages, the user name first. */
	List<String> addressesIn(Connection connection) {
		return managed(connection, Stream.concat(Stream.ofNullable(this.userName), this.identity.email().stream()));
	}

	/** Of any texts, the addresses that the connection manages, normalised. */
	public static List<String> managed(Connection connection, Stream<String> texts) {
		return texts.flatMap((text) -> Address.email(text).stream())
			.map(Address::value)
			.filter(connection::manages)
			.distinct()
			.toList();
	}

}
