package dev.authstarter.logincheck.internal;

import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.SetupException;
import dev.authstarter.logincheck.LoginMechanism;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The logins that are meant to work without MFA.
 *
 * @param allowBypass Spring Security logins that may skip MFA, each with the name of its
 * SecurityFilterChain bean, as in actuatorChain/http-basic.
 */
@ConfigurationProperties("auth.second-factor")
record MfaBypassProperties(@DefaultValue List<String> allowBypass) {

	static final String SETTING = "auth.second-factor.allow-bypass";

	/** The mechanism as the setting spells it. */
	static String nameOf(LoginMechanism mechanism) {
		return mechanism.name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

	Stream<LoginMechanism> allowedIn(String beanName) {
		return entries().filter((entry) -> entry.bean().equals(beanName)).map(Entry::mechanism);
	}

	void requireKnownBeans(List<InspectedChain> chains) {
		List<String> names = chains.stream().map(InspectedChain::beanName).toList();
		entries().forEach((entry) -> Settings.require(names.contains(entry.bean()),
				"%s names '%s', but no SecurityFilterChain or filter bean has that name.".formatted(SETTING,
						entry.bean()),
				"Use one of: " + String.join(", ", names) + "."));
	}

	private Stream<Entry> entries() {
		return this.allowBypass.stream().map(String::strip).filter((text) -> !text.isEmpty()).map(Entry::parse);
	}

	private record Entry(String bean, LoginMechanism mechanism) {

		static Entry parse(String text) {
			int slash = text.lastIndexOf('/');
			return Stream.of(LoginMechanism.values())
				.filter((mechanism) -> slash > 0 && nameOf(mechanism).equals(text.substring(slash + 1)))
				.map((mechanism) -> new Entry(text.substring(0, slash), mechanism))
				.findFirst()
				.orElseThrow(() -> new SetupException(
						"%s has '%s', which is not a bean's name, a slash and a mechanism.".formatted(SETTING, text),
						"Write it as in actuatorChain/http-basic. The mechanisms are: %s.".formatted(String.join(", ",
								Stream.of(LoginMechanism.values()).map(MfaBypassProperties::nameOf).toList()))));
		}

	}

}
