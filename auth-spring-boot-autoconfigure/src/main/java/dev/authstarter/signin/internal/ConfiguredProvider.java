package dev.authstarter.signin.internal;

import java.util.Set;

import dev.authstarter.signin.Provider;

/** The base class of providers that are created from the settings. */
public abstract class ConfiguredProvider implements Provider {

	private final ProviderDescriptor descriptor;

	protected ConfiguredProvider(ProviderDescriptor descriptor) {
		this.descriptor = descriptor;
	}

	@Override
	public final String name() {
		return this.descriptor.name();
	}

	@Override
	public final String type() {
		return this.descriptor.type();
	}

	@Override
	public final String displayName() {
		return this.descriptor.displayName();
	}

	@Override
	public final boolean hidden() {
		return this.descriptor.hidden();
	}

	@Override
	public final Set<String> emailDomains() {
		return this.descriptor.emailDomains();
	}

	/** Its own form fields besides the reserved ones, which are no extra parameters. */
	public Set<String> fields() {
		return Set.of();
	}

}
