package dev.authstarter.provider.springsecurity.internal;

import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.internal.LogText;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.security.core.userdetails.UserDetails;

/**
 * Many services ignore case in their query and then return the name as it was typed. Each
 * spelling would be an account without the others' MFA, so all of them get the plainest
 * spelling that finds the same row.
 *
 * @param service loads a user by name
 */
record UserSpellings(UserDetails user, Function<String, Optional<UserDetails>> service) {

	private static final Log logger = LogFactory.getLog(UserSpellings.class);

	/** A space, an accent and an invisible character, which collations may ignore. */
	private static final List<String> IGNORABLE = List.of(" ", "\u0301", "\u200B");

	String plainest() {
		String name = this.user.getUsername();
		return Stream.of(UserNames.fold(name), UserNames.foldCase(name), name.toLowerCase(Locale.ROOT), name.strip())
			.distinct()
			.filter((plain) -> plain.equals(name) || (isEchoed(plain) && echoesThirdSpelling(plain, name)))
			.findFirst()
			.orElse(name);
	}

	/** It rules out two users who merely have the same password hash. */
	private boolean echoesThirdSpelling(String plain, String name) {
		Optional<String> cased = Stream.of(0, 1)
			.map((parity) -> withAlternatingCase(plain, parity))
			.filter((third) -> !third.equals(plain) && !third.equals(name))
			.findFirst();
		return plain.equalsIgnoreCase(name) ? cased.map(this::isEchoed).orElse(true)
				: cased.filter(this::isEchoed).isPresent() || ignoresCharacters(name);
	}

	/**
	 * Whether the {@link #plainest} spelling is known to be this user's, and their only
	 * one. A collation that ignores any characters also equates some that no folding here
	 * could list, such as the digits of all scripts, so then it must be ASCII.
	 */
	boolean isCertain(String plainest) {
		boolean certain = (plainest.equals(this.user.getUsername()) || findsSameHash(plainest))
				&& (StandardCharsets.US_ASCII.newEncoder().canEncode(plainest) || !ignoresCharacters(plainest));
		if (!certain) {
			logger
				.warn(("The user name '%s' was rejected, because the UserDetailsService accepts other spellings of it "
						+ "and returns the typed one. Return the stored name from UserDetails.getUsername()")
					.formatted(LogText.of(this.user.getUsername())));
		}
		return certain;
	}

	private boolean ignoresCharacters(String name) {
		return IGNORABLE.stream().map(name::concat).anyMatch(this::isEchoed);
	}

	/**
	 * Another hash means another row, unless it was erased from a cached user or the
	 * service hashes the password anew at each call.
	 */
	private boolean isEchoed(String spelling) {
		return this.service.apply(spelling)
			.filter((found) -> spelling.equals(found.getUsername())
					&& (hasSameHash(found) || found.getPassword() == null || !findsSameHash(this.user.getUsername())))
			.isPresent();
	}

	private boolean findsSameHash(String name) {
		return this.service.apply(name).filter(this::hasSameHash).isPresent();
	}

	private boolean hasSameHash(UserDetails other) {
		return Objects.equals(other.getPassword(), this.user.getPassword());
	}

	private static String withAlternatingCase(String name, int parity) {
		char[] letters = name.toCharArray();
		for (int i = parity; i < letters.length; i += 2) {
			letters[i] = Character.toUpperCase(letters[i]);
		}
		return new String(letters);
	}

}
