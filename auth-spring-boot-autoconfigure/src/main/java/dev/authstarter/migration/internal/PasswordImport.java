package dev.authstarter.migration.internal;

import java.util.Optional;
import java.util.function.Function;

import dev.authstarter.migration.internal.source.SourceEntry;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.provider.password.internal.Accounts;
import dev.authstarter.provider.password.internal.HashKinds;
import dev.authstarter.provider.password.internal.OpenAuthHashes;
import dev.authstarter.provider.password.internal.PasswordSessions;
import dev.authstarter.provider.password.internal.StoredPasswords;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.PasswordTenures;
import dev.authstarter.store.AuthStore;

/** Imports password hashes, and the subjects whose sessions an address's reset ends. */
public final class PasswordImport {

	private static final Verdict NO_ADDRESS = Verdict.lost("the address is not one that can sign in here");

	private static final Verdict TAKEN = Verdict.lost("the address has another password here, which stays");

	private static final Verdict COLLIDES = Verdict.lost("another account has the same address once it is normalised");

	private final PasswordStore passwords;

	private final PasswordSessions sessions;

	private final HashKinds kinds;

	private final PasswordTenures tenures;

	private final Ledger ledger;

	public PasswordImport(PasswordStore passwords, PasswordSessions sessions, HashKinds kinds, PasswordTenures tenures,
			Ledger ledger) {
		this.passwords = passwords;
		this.sessions = sessions;
		this.kinds = kinds;
		this.tenures = tenures;
		this.ledger = ledger;
	}

	Verdict password(SourceEntry entry, Survey survey) {
		return withAddress(entry, survey, (address) -> hashOf(entry).map((hash) -> add(address.value(), hash))
			.orElse(Verdict.lost("it is no scrypt, PBKDF2, bcrypt or Argon2 hash, or its cost is out of bounds")));
	}

	Verdict subject(SourceEntry entry, Survey survey) {
		if (!entry.value().isString() || entry.value().stringValue().isEmpty()) {
			return Verdict.lost("it is no text");
		}
		String subject = entry.value().stringValue();
		// One of the refresh tokens may have led to the same note already.
		return withAddress(entry, survey,
				(address) -> this.ledger.once("subject " + address.value() + " " + subject, AuthStore.NEVER,
						new Ledger.Write(() -> false, () -> this.sessions.noteForGood(address, subject),
								() -> this.sessions.forget(address, subject)),
						Verdict.IMPORTED));
	}

	/** Has a reset at the address end the subject's sessions. */
	void link(Address address, String subject) {
		this.sessions.noteForGood(address, subject);
	}

	/**
	 * Among accounts that collide, only the one in normal spelling is surely the
	 * address's.
	 */
	private static Verdict withAddress(SourceEntry entry, Survey survey, Function<Address, Verdict> then) {
		String spelling = entry.key().get(1);
		return Address.email(spelling)
			.map((address) -> (address.value().equals(spelling) || survey.accountsAt(address) <= 1)
					? then.apply(address) : COLLIDES)
			.orElse(NO_ADDRESS);
	}

	/** A hasher of the application's own may have stored a standard hash as text. */
	private static Optional<String> hashOf(SourceEntry entry) {
		if (entry.value().isString()) {
			return Optional.of(entry.value().stringValue()).filter(HashKinds::isKnown);
		}
		return entry.value().has("iterations")
				? OpenAuthHashes.pbkdf2(entry.number("/iterations"), entry.text("salt"), entry.text("hash"))
				: OpenAuthHashes.scrypt(entry.number("/N"), entry.number("/r"), entry.number("/p"), entry.text("salt"),
						entry.text("hash"));
	}

	private Verdict add(String email, String hash) {
		Verdict verdict = this.ledger.once("password " + email, AuthStore.NEVER,
				new Ledger.Write(() -> this.passwords.find(email).isPresent(), () -> write(email, hash),
						() -> undo(email, hash)),
				TAKEN);
		if (verdict.equals(Verdict.IMPORTED)) {
			return verdict;
		}
		Optional<String> other = this.passwords.find(email).filter((stored) -> !stored.equals(hash));
		if (verdict.equals(TAKEN)) {
			return other.isPresent() ? TAKEN : Verdict.EARLIER;
		}
		// It has changed at OpenAuth since an earlier import, and nothing tells which is
		// newer.
		return other.filter(OpenAuthHashes::isOne).isPresent() ? TAKEN : verdict;
	}

	private boolean write(String email, String hash) {
		if (!(this.passwords instanceof StoredPasswords)) {
			this.kinds.note(hash);
		}
		return Accounts.add(email, hash, this.passwords, this.tenures);
	}

	private void undo(String email, String hash) {
		if (this.passwords.find(email).filter(hash::equals).isPresent()) {
			this.passwords.delete(email);
		}
	}

}
