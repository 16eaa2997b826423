package dev.authstarter.provider.password.internal;

import java.util.Optional;

import dev.authstarter.provider.password.PasswordRule;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.password.CompromisedPasswordChecker;

/** Checks length and known breaches, but not composition (NIST SP 800-63B). */
record DefaultPasswordRule(@Nullable CompromisedPasswordChecker breaches) implements PasswordRule {

	static final String TOO_LONG = "auth.password-rule.too-long";

	@Override
	public Optional<String> findProblem(String password, String email) {
		int length = password.codePointCount(0, password.length());
		if (length < 8) {
			return Optional.of("auth.password-rule.too-short");
		}
		if (length > 256) {
			return Optional.of(TOO_LONG);
		}
		boolean breached = this.breaches != null && this.breaches.check(password).isCompromised();
		return breached ? Optional.of("auth.password-rule.compromised") : Optional.empty();
	}

}
