package dev.authstarter.enterprise.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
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
 * @param issuer the identity provider, together with the connection's
 * {@code claims.subject}
 * @param userName another name that a SCIM client may know the user by
 * @param groups null if the identity provider left them out because there are too many
 * @param authTime null for now
 * @param logoutNames what a logout request may name this sign-in by
 */
public record FederatedUser(Identity identity, String issuer, IdKind idKind, @Nullable String userName,
		@Nullable List<String> groups, @Nullable Instant authTime, List<String> logoutNames) {

	private static final Pattern INVISIBLE = Pattern.compile("[\\p{Z}\\p{C}]");

	/** An address can pass to somebody else, whatever the identity provider calls it. */
	public FederatedUser {
		idKind = exactAddress(identity.subject()).isPresent() ? IdKind.NAME : idKind;
	}

	/** An address is compared without regard to case, and any other id exactly. */
	String id() {
		return exactAddress(this.identity.subject()).orElse(this.identity.subject());
	}

	/** The user's address, if the connection manages it. */
	Optional<String> emailIn(Connection connection) {
		return this.identity.email().map(String::trim).flatMap(FederatedUser::exactAddress).filter(connection::manages);
	}

	/** The user's addresses that the connection manages, the user name first. */
	List<String> addressesIn(Connection connection) {
		Optional<String> name = Optional.ofNullable(this.userName)
			.flatMap(FederatedUser::exactAddress)
			.filter(connection::manages);
		return Stream.concat(name.stream(), emailIn(connection).stream()).distinct().toList();
	}

	/**
	 * Unlike a form's field it is not trimmed, since an identity provider may let
	 * somebody register a colleague's address with an invisible character after it.
	 */
	private static Optional<String> exactAddress(String text) {
		return INVISIBLE.matcher(text).find() ? Optional.empty() : Address.email(text).map(Address::value);
	}

	/** Of any texts, the addresses that the connection manages, normalised. */
	public static List<String> managed(Connection connection, Stream<String> texts) {
		return texts.flatMap((text) -> Address.email(text).stream())
			.map(Address::value)
			.filter(connection::manages)
			.distinct()
			.toList();
	}

	/** What an id is, from the least reliable to the most. */
	public enum IdKind {

		/** It can change or pass to somebody else, as a user name can. */
		NAME,

		/** A persistent NameID, or the {@code sub} claim. */
		PERSISTENT,

		/** The directory's own id, from an attribute. */
		OBJECT_ID

	}

}
