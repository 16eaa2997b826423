package dev.authstarter.autoconfigure.internal.production;

import java.util.ArrayList;
import java.util.List;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;

import org.springframework.util.StringUtils;

/**
 * Refuses restrictions that only an application which signs people in can enforce. In a
 * client they would seem to keep people out, and do nothing.
 */
record ClientRoleCheck(AuthProperties settings) implements StartupCheck {

	@Override
	public List<StartupProblem> problems() {
		List<StartupProblem> problems = new ArrayList<>();
		if (!StringUtils.hasText(this.settings.client().issuer())) {
			return problems;
		}
		if (!this.settings.allowedEmails().isEmpty()) {
			problems.add(StartupProblem.of("auth.allowed-emails has no effect beside auth.client.issuer.",
					"Set auth.allowed-emails at the issuer, or refuse people in a ClientSignInHandler."));
		}
		if (this.settings.hasSecondFactor()) {
			problems.add(StartupProblem.of("auth.second-factor.mode has no effect beside auth.client.issuer.",
					"Set auth.second-factor.mode at the issuer. To require MFA for some routes here, use @StepUp."));
		}
		return problems;
	}

}
