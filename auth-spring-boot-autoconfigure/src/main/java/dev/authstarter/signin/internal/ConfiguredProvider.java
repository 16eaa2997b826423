package dev.authstarter.signin.internal;

import java.util.OptionalInt;
import java.util.Set;

import dev.authstarter.signin.Provider;
import jakarta.servlet.http.HttpServletRequest;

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

	/** Whether single sign-on may still reuse an authentication by this provider. */
	public boolean isCurrent(StoredIdentity identity) {
		return true;
	}

	/** The size limit of its callback, if its protocol needs more than other routes. */
	public OptionalInt maxCallbackKilobytes() {
		return OptionalInt.empty();
	}

	/**
	 * For a callback that belongs to no flow, whether the identity provider sent it of
	 * its own accord. It is then discarded, and an ordinary sign-in begins.
	 */
	public boolean isUnsolicited(HttpServletRequest callback) {
		return false;
	}

	/** Whether its failures have a {@link FailureReference}. */
	public boolean hasFailureReferences() {
		return false;
	}

}
