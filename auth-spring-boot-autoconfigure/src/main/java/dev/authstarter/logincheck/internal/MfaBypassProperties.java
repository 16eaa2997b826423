package dev.authstarter.logincheck.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;

import dev.authstarter.logincheck.LoginMechanism;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The logins that are meant to work without MFA.
 *
 * @param allowBypass Spring Security logins that may skip MFA, such as http-basic, by the
 * name of their SecurityFilterChain bean.
 */
@ConfigurationProperties("auth.second-factor")
record MfaBypassProperties(@DefaultValue Map<String, List<LoginMechanism>> allowBypass) {

	/** Ignores case and punctuation, which an environment variable cannot keep. */
	Stream<LoginMechanism> allowedIn(String beanName) {
		return this.allowBypass.entrySet()
			.stream()
			.filter((entry) -> plain(entry.getKey()).equals(plain(beanName)))
			.flatMap((entry) -> entry.getValue().stream());
	}

	private static String plain(String name) {
		return name.replaceAll("[^\\p{L}\\p{N}]", "").toLowerCase(Locale.ROOT);
	}

}
