package dev.authstarter.factor.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.provider.ProviderFactories;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;

/**
 * An index between verified addresses and subjects. The built-in session type has a
 * subject for each provider, and all subjects of one address share its factors. A link,
 * code or password subject contains its address; any other is indexed at sign-in.
 */
public final class SubjectsByAddress {

	private static final String OF_ADDRESS = "address-subject";

	private final AuthStore store;

	private final FactorRepository factors;

	private final List<String> addressProviders;

	SubjectsByAddress(AuthStore store, FactorRepository factors, ProviderFactories providers) {
		this.store = store;
		this.factors = factors;
		this.addressProviders = providers.addressProviderNames();
	}

	void index(SessionRow row) {
		this.factors.addressOf(row).ifPresent((address) -> {
			Optional<String> known = addressOf(row.subject());
			if (!known.equals(Optional.of(address))) {
				index(row.subject(), address, known);
			}
		});
	}

	/**
	 * The entry under an earlier address is kept, since sessions with that address may
	 * remain. The earlier address is stored beside the latest, for {@link #remove}.
	 */
	private void index(String subject, String address, Optional<String> earlier) {
		this.store.putIfAbsent(memberKey(address, subject), subject, AuthStore.NEVER);
		StoreKey latest = latestAddressKey(subject);
		earlier.ifPresent((former) -> this.store
			.putIfAbsent(new StoreKey(latest.kind(), latest.owner(), Bytes.digest(former)), former, AuthStore.NEVER));
		this.store.take(latest);
		this.store.putIfAbsent(latest, address, AuthStore.NEVER);
	}

	Stream<String> sharingAddressWith(String subject) {
		return addressOf(subject).stream().flatMap(this::subjectsOf).filter((other) -> !other.equals(subject));
	}

	/** The owner that the subject is linked to, or else its latest address. */
	public FactorOwner ownerOf(String subject) {
		FactorOwner own = this.factors.ownerOf(subject);
		return addressOf(subject).map((address) -> new FactorOwner(FactorOwner.BY_ADDRESS + address, subject, null))
			.filter((shared) -> !this.factors.get(own).hasAny() && this.factors.get(shared).hasAny())
			.orElse(own);
	}

	/** Invalidates all of the subject's {@code remember-browser} cookies. */
	void forgetBrowsers(String subject) {
		try {
			this.factors.updateWithoutLinking(ownerOf(subject),
					(set) -> set.hasAny() ? set.withoutRememberedBrowsers() : set);
		}
		catch (FactorRepository.DamagedEntryException ex) {
			// No cookie matches a set that cannot be read, and the revocation must go on.
		}
	}

	/** Every subject that has ever had the address. */
	Stream<String> subjectsOf(String address) {
		return Stream.concat(impliedBy(address).stream(), indexedAt(address)).distinct();
	}

	/** The subjects of the link, code and password providers. */
	List<String> impliedBy(String address) {
		return this.addressProviders.stream().map((provider) -> provider + ":" + address).toList();
	}

	Stream<String> indexedAt(String address) {
		return this.store.list(OF_ADDRESS, Bytes.digest(address)).stream().map(StoreEntry::value);
	}

	void remove(String subject) {
		StoreKey latest = latestAddressKey(subject);
		for (StoreEntry address : this.store.list(latest.kind(), latest.owner())) {
			this.store.take(memberKey(address.value(), subject));
			this.store.take(address.key());
		}
	}

	void remove(String subject, String address) {
		StoreKey latest = latestAddressKey(subject);
		this.store.list(latest.kind(), latest.owner())
			.stream()
			.filter((entry) -> entry.value().equals(address))
			.forEach((entry) -> this.store.take(entry.key()));
		this.store.take(memberKey(address, subject));
	}

	private Optional<String> addressOf(String subject) {
		return this.store.get(latestAddressKey(subject))
			.or(() -> this.addressProviders.stream()
				.filter((provider) -> subject.startsWith(provider + ":"))
				.map((provider) -> subject.substring(provider.length() + 1))
				.findFirst());
	}

	private static StoreKey memberKey(String address, String subject) {
		return new StoreKey(OF_ADDRESS, Bytes.digest(address), Bytes.digest(subject));
	}

	private static StoreKey latestAddressKey(String subject) {
		return StoreKey.of("subject-address", Bytes.encode(Bytes.sha256(subject)));
	}

}
