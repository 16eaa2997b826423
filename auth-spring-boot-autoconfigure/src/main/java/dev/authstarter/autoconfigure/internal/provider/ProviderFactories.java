package dev.authstarter.autoconfigure.internal.provider;

import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import dev.authstarter.internal.SetupException;
import dev.authstarter.signin.Provider;

import org.springframework.core.env.Environment;

/** Finds the {@link ProviderFactory} of each entry under {@code auth.providers}. */
public final class ProviderFactories {

	private final Map<String, ProviderFactory<?>> byType = new TreeMap<>();

	private final List<ProviderEntry> entries;

	public ProviderFactories(List<ProviderFactory<?>> factories, Environment environment) {
		factories.forEach((factory) -> factory.types().forEach((type) -> this.byType.putIfAbsent(type, factory)));
		this.entries = ProviderEntry.enabled(environment);
		// A skipped entry gets no bean, so nothing else would notice that its type is
		// misspelt or cannot be optional.
		for (ProviderEntry entry : this.entries) {
			if (entry.isSkipped() && !factoryOf(entry).settings(entry).contains("optional")) {
				entry.allowOnly(factoryOf(entry).settings(entry));
			}
		}
	}

	/**
	 * The providers whose identities have an email address or phone number as subject.
	 */
	public List<String> addressProviderNames() {
		return this.entries.stream()
			.filter((entry) -> this.byType.get(entry.type()) instanceof AddressProviderFactory)
			.map(ProviderEntry::name)
			.toList();
	}

	/** The providers whose users may register passkeys by default. */
	public List<String> passkeyProviderNames() {
		return this.entries.stream()
			.filter((entry) -> this.byType.containsKey(entry.type()) && factoryOf(entry).allowsPasskeys())
			.map(ProviderEntry::name)
			.toList();
	}

	Provider create(ProviderEntry entry) {
		return create(factoryOf(entry), entry);
	}

	private static <P> Provider create(ProviderFactory<P> factory, ProviderEntry entry) {
		entry.allowOnly(factory.settings(entry));
		return factory.create(entry, entry.bind(factory.propertiesType()));
	}

	private ProviderFactory<?> factoryOf(ProviderEntry entry) {
		ProviderFactory<?> factory = this.byType.get(entry.type());
		if (factory == null) {
			throw new SetupException("Provider '%s' has the unknown type '%s'.".formatted(entry.name(), entry.type()),
					"Set %s to one of %s.".formatted(entry.property("type"), String.join(", ", this.byType.keySet())));
		}
		return factory;
	}

}
