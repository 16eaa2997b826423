package dev.authstarter.walk.mfa;

import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;

/** What an owner holds, and when the manual says that they must show it. */
final class Account {

	final String email;

	String password = "the first password";

	AuthenticatorApp app;

	SoftPasskey passkey;

	/** Whether the handler has required one of the present factors. */
	boolean reliedOn;

	Account(String email) {
		this.email = email;
	}

	boolean hasAnyFactor() {
		return this.app != null || this.passkey != null;
	}

	boolean isFactorDue(boolean required, boolean forAChange) {
		return this.app != null || (hasAnyFactor() && (required || (forAChange && this.reliedOn)));
	}

	@Override
	public String toString() {
		return "%s (app %b, passkey %b, relied on %b)".formatted(this.email, this.app != null, this.passkey != null,
				this.reliedOn);
	}

}
