package dev.authstarter.provider.password.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.AuthenticationResult;

import org.springframework.util.StringUtils;

/**
 * The {@linkplain AuthenticationResult#pendingChanges() pending changes} of a password
 * sign-in. The hash from a registration or reset waits here until MFA is passed.
 */
record PendingPasswordChange(Map<String, String> values) {

	private static final String ADDRESS = "address";

	/** The digest of the stored hash that the sign-in relies on. */
	private static final String CHECKED = "checked";

	private static final String LANGUAGE = "language";

	static AuthenticationResult registered(Address address, String newHash) {
		return new AuthenticationResult(address.proven(), List.of(Assurance.PASSWORD),
				Map.of(ADDRESS, address.value(), AuthenticationResult.REGISTERED, newHash), null);
	}

	static AuthenticationResult signedIn(Address address, String hash) {
		return new AuthenticationResult(address.proven(), List.of(Assurance.PASSWORD),
				Map.of(ADDRESS, address.value(), CHECKED, Bytes.digest(hash)), null);
	}

	static AuthenticationResult reset(Address address, String newHash, Locale locale) {
		return AuthenticationResult.ofMessageRecipient(address, Map.of(ADDRESS, address.value(),
				AuthenticationResult.RESET, newHash, LANGUAGE, locale.toLanguageTag()));
	}

	Address address() {
		return Address.ofNormalised(Objects.requireNonNull(this.values.get(ADDRESS)));
	}

	Locale locale() {
		return Locale.forLanguageTag(this.values.getOrDefault(LANGUAGE, ""));
	}

	boolean isReset() {
		return this.values.containsKey(AuthenticationResult.RESET);
	}

	/** The hash that is still to be stored, if any. */
	Optional<String> newHash() {
		return Optional.ofNullable(this.values.get(hashKey())).filter(StringUtils::hasLength);
	}

	/** Keeps the kind of change, but only a digest of the new hash. */
	Map<String, String> committed() {
		Map<String, String> committed = new HashMap<>(this.values);
		newHash().ifPresent((hash) -> committed.putAll(Map.of(hashKey(), "", CHECKED, Bytes.digest(hash))));
		return committed;
	}

	boolean matches(String storedHash) {
		// A registration or reset that 0.2.0 remembered for SSO has no digest.
		String checked = this.values.get(CHECKED);
		return checked == null || checked.equals(Bytes.digest(storedHash));
	}

	/** Relies on the new hash instead, if it relied on the old one. */
	Map<String, String> afterChange(String oldHash, String newHash) {
		Map<String, String> changed = new HashMap<>(this.values);
		changed.replace(CHECKED, Bytes.digest(oldHash), Bytes.digest(newHash));
		return changed;
	}

	private String hashKey() {
		return isReset() ? AuthenticationResult.RESET : AuthenticationResult.REGISTERED;
	}

	@Override
	public String toString() {
		return "PendingPasswordChange[hidden]";
	}

}
