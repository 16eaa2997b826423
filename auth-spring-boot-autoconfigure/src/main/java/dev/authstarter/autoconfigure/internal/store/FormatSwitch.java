package dev.authstarter.autoconfigure.internal.store;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.SetupException;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.migration.internal.ImportJournal;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.StoreFormat;

import org.springframework.context.SmartLifecycle;

/**
 * Raises the store's format for the settings beside which a node of 0.1.0 is unsafe, or
 * lowers it again. It runs after every check of the set-up, so that a start that fails
 * one leaves the format as it was, and before the server takes requests.
 */
final class FormatSwitch implements SmartLifecycle {

	private static final String REVERT = "auth.store.revert-to-format";

	/**
	 * Each lets somebody in, and no sign-out or reset on 0.1.0 would end it before the
	 * next upgrade.
	 */
	private static final Set<String> UNSEEN_BY_FIRST = Set.of("sign-in", "consent", "parked", "device");

	private final StoreFormat format;

	private final AuthStore store;

	private final boolean raises;

	private final boolean reverts;

	private volatile boolean running;

	FormatSwitch(AuthProperties properties, StoreFormat format, AuthStore store) {
		this.format = format;
		this.store = store;
		List<String> raising = raising(properties);
		Integer wanted = properties.store().revertToFormat();
		this.raises = !raising.isEmpty();
		this.reverts = wanted != null;
		if (wanted != null) {
			Settings.require(wanted == StoreFormat.FIRST,
					"%s is %d, which is no earlier format.".formatted(REVERT, wanted),
					"Set it to 1, the format of 0.1.0, or remove it.");
			Settings.require(raising.isEmpty(),
					"%s is set, but format 2 is needed for %s.".formatted(REVERT, String.join(", ", raising)),
					"Switch that off, or remove %s.".formatted(REVERT));
		}
	}

	private static List<String> raising(AuthProperties properties) {
		IssuerProperties issuer = properties.issuer();
		List<String> features = new ArrayList<>();
		if (properties.hasSecondFactor()) {
			features.add("auth.second-factor.mode");
		}
		if (!properties.providersOfType("passkey").isEmpty()) {
			features.add("the passkey provider");
		}
		if (issuer.enabled() && issuer.singleSignOn()) {
			features.add("auth.issuer.single-sign-on");
		}
		if (issuer.enabled() && issuer.hasThirdParties()) {
			features.add("auth.issuer.third-parties or a client with consent or the device grant");
		}
		if (issuer.enabled() && !properties.resources().isEmpty()) {
			features.add("auth.resources");
		}
		if (properties.imports().openauth().hasSource() && !properties.imports().openauth().dryRun()) {
			features.add("auth.import.openauth");
		}
		return features;
	}

	@Override
	public void start() {
		try {
			if (this.raises) {
				this.format.requireGates(this.store);
			}
			if (this.reverts) {
				revert();
			}
		}
		catch (StoreUnavailableException ex) {
			throw new SetupException("The store's format could not be changed. %s.".formatted(ex.getMessage()),
					"Check that the store is running, and start again.", ex);
		}
		this.running = true;
	}

	private void revert() {
		Settings.require(!new ImportJournal(this.store, true).wasCompleted(), REVERT
				+ " is set, but the store holds an import from OpenAuth, whose passwords and tokens 0.1.0 cannot read.",
				"Remove the setting, or restore a backup from before the import. The store was left as it is.");
		this.format.revert(this.store, UNSEEN_BY_FIRST);
	}

	@Override
	public void stop() {
		this.running = false;
	}

	@Override
	public boolean isRunning() {
		return this.running;
	}

	@Override
	public int getPhase() {
		return Integer.MIN_VALUE;
	}

}
