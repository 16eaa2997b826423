package dev.authstarter.client.internal;

import java.util.List;

import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;

import org.springframework.util.StringUtils;

/**
 * Refuses a restriction that only an application which signs people in can enforce. In a
 * client it would seem to keep people out, and do nothing.
 */
public record ClientRoleCheck(AuthProperties settings) implements StartupCheck {

	@Override
	public List<StartupProblem> problems() {
		if (!StringUtils.hasText(this.settings.client().issuer()) || this.settings.allowedEmails().isEmpty()) {
			return List.of();
		}
		return List.of(StartupProblem.of("auth.allowed-emails has no effect beside auth.client.issuer.",
				"Set auth.allowed-emails at the issuer, or refuse people in a ClientSignInHandler."));
	}

}
