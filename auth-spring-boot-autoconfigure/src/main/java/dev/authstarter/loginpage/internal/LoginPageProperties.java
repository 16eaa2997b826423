package dev.authstarter.loginpage.internal;

import dev.authstarter.autoconfigure.internal.settings.Settings;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The login URL of an application that has moved from form login.
 *
 * @param loginPath Path of your former form login page, which leads to sign-in if there
 * is a spring-security provider.
 */
@ConfigurationProperties("auth.ui")
record LoginPageProperties(@DefaultValue(LoginPageProperties.DEFAULT_PATH) String loginPath) {

	static final String DEFAULT_PATH = "/login";

	String checkedPath() {
		Settings.require(this.loginPath.matches("(/[\\w~-][\\w.~-]*)+"),
				"auth.ui.login-path is '%s', which is not a plain path.".formatted(this.loginPath),
				"Use the path that formLogin's loginPage had, such as /sign-in, with no query or trailing slash.");
		return this.loginPath;
	}

}
