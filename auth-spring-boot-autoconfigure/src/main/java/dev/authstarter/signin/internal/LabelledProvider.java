package dev.authstarter.signin.internal;

import java.util.Set;

import dev.authstarter.signin.Provider;

/** The base of the providers that come from the settings. */
public abstract class LabelledProvider implements Provider {

	private final ProviderLabel label;

	protected LabelledProvider(ProviderLabel label) {
		this.label = label;
	}

	@Override
	public final String name() {
		return this.label.name();
	}

	@Override
	public final String type() {
		return this.label.type();
	}

	@Override
	public final String displayName() {
		return this.label.displayName();
	}

	@Override
	public final boolean hidden() {
		return this.label.hidden();
	}

	@Override
	public final Set<String> emailDomains() {
		return this.label.emailDomains();
	}

}
