package dev.authstarter.issuer.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.Locale;

import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;

/** Stops a deployed issuer from starting with a client secret that could be guessed. */
record ClientSecretLengthCheck(IssuerProperties issuer, Deployment deployment) implements StartupCheck {

	@Override
	public List<StartupProblem> problems() {
		List<StartupProblem> problems = new ArrayList<>();
		this.issuer.clients().forEach((id, client) -> {
			if (this.deployment.isProduction() && client.secret() != null
					&& client.secret().length() < ClientAuthenticator.MIN_SECRET_LENGTH) {
				problems.add(problem(id));
			}
		});
		return problems;
	}

	private static StartupProblem problem(String clientId) {
		String setting = "auth.issuer.clients.%s.secret".formatted(clientId);
		String variable = clientId.toUpperCase(Locale.ROOT).replaceAll("\\W", "_") + "_SECRET";
		return StartupProblem
			.of("%s is shorter than %d characters, so it could be guessed.".formatted(setting,
					ClientAuthenticator.MIN_SECRET_LENGTH),
					"Make one with 'openssl rand -hex 32', and give it to the client too.")
			.withSetting(setting, "${" + variable + "}");
	}

}
