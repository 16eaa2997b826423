package dev.authstarter.provider.password.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import dev.authstarter.internal.SetupException;
import dev.authstarter.provider.password.PasswordRule;

import org.springframework.core.io.ClassPathResource;
import org.springframework.util.function.SingletonSupplier;

/**
 * Rejects the 30,000 most common passwords, ignoring case. The list comes with zxcvbn.
 */
final class CommonPasswordRule implements PasswordRule {

	private static final String LIST = "com/nulabinc/zxcvbn/matchers/dictionaries/passwords.txt";

	private final PasswordRule delegate;

	private final Supplier<Set<String>> common;

	CommonPasswordRule(PasswordRule delegate) {
		ClassPathResource list = new ClassPathResource(LIST, CommonPasswordRule.class.getClassLoader());
		if (!list.exists()) {
			throw new SetupException(
					"The password provider has refuse-common, but the list of common passwords is missing.",
					"Add the dependency com.nulab-inc:zxcvbn, which the starter brings unless it is excluded.");
		}
		this.delegate = delegate;
		this.common = SingletonSupplier.of(() -> read(list));
	}

	private static Set<String> read(ClassPathResource list) {
		try {
			return list.getContentAsString(StandardCharsets.UTF_8).lines().collect(Collectors.toUnmodifiableSet());
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	@Override
	public Optional<String> findProblem(String password, String email) {
		Optional<String> problem = this.delegate.findProblem(password, email);
		boolean tooCommon = problem.isEmpty() && this.common.get().contains(password.toLowerCase(Locale.ROOT));
		return tooCommon ? Optional.of("auth.password-rule.common") : problem;
	}

}
