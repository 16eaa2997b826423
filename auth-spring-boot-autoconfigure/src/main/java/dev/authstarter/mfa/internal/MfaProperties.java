package dev.authstarter.mfa.internal;

import java.time.Duration;
import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;
import org.springframework.util.PatternMatchUtils;

/**
 * Settings of multi-factor authentication.
 *
 * @param mode Whether people may, or must, have a second factor.
 * @param skipFor Providers that ask for a second factor of their own, by name or by a
 * pattern such as sso-*.
 * @param rememberBrowser How long a person may choose to skip the second factor in one
 * browser. Unset, they may not.
 */
@ConfigurationProperties("auth.second-factor")
record MfaProperties(@DefaultValue("off") Mode mode, @DefaultValue List<String> skipFor,
		@Nullable Duration rememberBrowser) {

	boolean skips(@Nullable String provider) {
		return provider != null && PatternMatchUtils.simpleMatch(this.skipFor.toArray(String[]::new), provider);
	}

	enum Mode {

		OFF, OPTIONAL, REQUIRED

	}

}
