package dev.authstarter.signin.internal;

import dev.authstarter.signin.SignInException;
import org.jspecify.annotations.Nullable;

/**
 * Refuses a sign-in because the user must use another provider. The flow is kept, and the
 * error page leads to that provider.
 */
public final class ProviderRequiredException extends SignInException {

	private final String provider;

	private final @Nullable String loginHint;

	public ProviderRequiredException(String code, String detail, String provider, @Nullable String loginHint) {
		super(code, detail);
		this.provider = provider;
		this.loginHint = loginHint;
	}

	public String provider() {
		return this.provider;
	}

	public @Nullable String loginHint() {
		return this.loginHint;
	}

}
