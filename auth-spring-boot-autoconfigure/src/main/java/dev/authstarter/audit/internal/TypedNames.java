package dev.authstarter.audit.internal;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.Claimant;
import jakarta.servlet.http.HttpServletRequest;

/**
 * Reads the address or user name of a failed sign-in as it was typed, unless it may be a
 * password that went into the wrong field.
 */
final class TypedNames {

	/** Letters and separators only, as in {@code admin} or {@code CORP\a.lovelace}. */
	private static final Pattern PLAIN_NAME = Pattern.compile("[\\p{L}._\\\\-]{1,24}");

	private TypedNames() {
	}

	/**
	 * Empty if nothing was typed, or it must not be recorded.
	 * @param name the {@link Claimant}'s name, or empty if there is none
	 * @param known whether that name has an account
	 */
	static Optional<String> of(String name, boolean known, HttpServletRequest request) {
		Optional<String> typed = Stream.of("email", "phone")
			.flatMap((field) -> Requests.address(request, field).stream())
			.filter((text) -> normalise(text).filter((address) -> name.isEmpty() || name.equals(address)).isPresent())
			.findFirst();
		// Without a password beside it, the name may have run into the password.
		boolean plain = PLAIN_NAME.matcher(name).matches()
				&& Requests.field(request, "password").filter((password) -> !name.contains(password)).isPresent();
		return typed.or(() -> Optional.of(name).filter((text) -> known || plain || normalise(text).isPresent()));
	}

	private static Optional<String> normalise(String text) {
		return Address.parse(text).map(Address::value);
	}

}
