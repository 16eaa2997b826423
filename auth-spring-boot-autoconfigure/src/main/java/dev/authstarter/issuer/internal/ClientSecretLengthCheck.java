package dev.authstarter.issuer.internal;

import java.util.List;
import java.util.Locale;

import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.check.StartupCheck;
import dev.authstarter.autoconfigure.internal.check.StartupProblem;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import org.jspecify.annotations.Nullable;

/**
 * Stops a deployed issuer from starting with a client secret that is short enough to
 * guess.
 */
public final class ClientSecretLengthCheck implements StartupCheck {

	private final IssuerProperties issuer;

	private final Deployment deployment;

	public ClientSecretLengthCheck(IssuerProperties issuer, Deployment deployment) {
		this.issuer = issuer;
		this.deployment = deployment;
	}

	@Override
	public List<StartupProblem> problems() {
		if (!this.deployment.isProduction()) {
			return List.of();
		}
		return this.issuer.clients()
			.entrySet()
			.stream()
			.filter((client) -> isShort(client.getValue().secret()))
			.map((client) -> problem(client.getKey()))
			.toList();
	}

	private static boolean isShort(@Nullable String secret) {
		return secret != null && secret.length() < ClientAuthenticator.MIN_SECRET_LENGTH;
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
