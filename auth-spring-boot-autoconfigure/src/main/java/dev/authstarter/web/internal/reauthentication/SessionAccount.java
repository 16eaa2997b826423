package dev.authstarter.web.internal.reauthentication;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;
import org.jspecify.annotations.Nullable;

/**
 * The account that a session belongs to.
 *
 * @param name the name to show to the user
 * @param identity the identity that signed in, if it is stored and belongs to this
 * account
 * @param provider the provider that signed in, on the same terms
 * @param switched whether {@code replace} moved the session here from another account
 */
public record SessionAccount(String subject, String name, @Nullable StoredIdentity identity, @Nullable String provider,
		boolean switched) {

	static SessionAccount of(SessionRow row, SessionCodec codec) {
		boolean switched = isSwitched(row, codec);
		StoredIdentity identity = switched ? null : StoredIdentity.of(row).orElse(null);
		return new SessionAccount(row.subject(), name(row.subject(), row.properties(), identity), identity,
				switched ? null : row.source().provider(), switched);
	}

	/** For an application without a store, where only the token is available. */
	static SessionAccount of(VerifiedSession<?> session, SessionCodec codec) {
		return new SessionAccount(session.subject(),
				name(session.subject(), codec.propertiesOf(session.properties()), null), null,
				(session.properties() instanceof IdentitySession builtIn) ? builtIn.provider() : null, false);
	}

	private static String name(String subject, String properties, @Nullable StoredIdentity identity) {
		Map<String, Object> record = Json.readObject(properties).orElse(Map.of());
		return text(record, "email").or(() -> Optional.ofNullable(identity).map(StoredIdentity::label))
			.or(() -> text(record, "username"))
			.or(() -> text(record, "name"))
			.orElse(subject);
	}

	/** Replacing an onboarding session, whose subject is a hash, is not a switch. */
	public static boolean isSwitched(SessionRow row, SessionCodec codec) {
		SessionRow.Ancestry from = row.ancestry();
		return from != null && !from.subject().equals(row.subject()) && !codec.isHashedSubject(from.subject())
				&& row.assurance().authTime() == 0;
	}

	private static Optional<String> text(Map<String, Object> record, String property) {
		return (record.get(property) instanceof String text && !text.isBlank()) ? Optional.of(text) : Optional.empty();
	}

	/** The user name, email address or phone number to use as {@code login_hint}. */
	Optional<String> address() {
		return Optional.ofNullable(this.identity)
			.flatMap((known) -> UserStoreProvider.loginNameOf(known.toIdentity()))
			.or(() -> Address.email(this.name).map(Address::value));
	}

}
