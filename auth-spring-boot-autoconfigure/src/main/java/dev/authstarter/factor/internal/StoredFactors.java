package dev.authstarter.factor.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.factor.Factor;
import dev.authstarter.factor.FactorChangedEvent.Change;
import dev.authstarter.factor.Factors;
import dev.authstarter.signin.internal.PasswordTenures;
import org.jspecify.annotations.Nullable;

/** {@link Factors} over the store. */
public final class StoredFactors implements Factors {

	private static final String APP = "totp";

	private static final String RECOVERY = "recovery";

	private final FactorStore store;

	private final FactorChanges changes;

	private final Siblings siblings;

	private final SubjectsByIdentity subjects;

	private final PasswordTenures tenures;

	public StoredFactors(FactorStore store, FactorChanges changes, Siblings siblings, SubjectsByIdentity subjects,
			PasswordTenures tenures) {
		this.store = store;
		this.changes = changes;
		this.siblings = siblings;
		this.subjects = subjects;
		this.tenures = tenures;
	}

	@Override
	public List<Factor> list(String subject) {
		return list(this.store.get(this.siblings.holderOf(subject)));
	}

	private static List<Factor> list(FactorSet set) {
		List<Factor> factors = new ArrayList<>();
		set.passkeys()
			.forEach((passkey) -> factors
				.add(listed(passkey.id(), Factor.Kind.PASSKEY, passkey.name(), passkey.createdAt(), passkey.usedAt())));
		Optional.ofNullable(set.app())
			.ifPresent((app) -> factors
				.add(listed(APP, Factor.Kind.AUTHENTICATOR_APP, null, app.createdAt(), app.usedAt())));
		Optional.ofNullable(set.recovery())
			.filter((codes) -> !codes.hashes().isEmpty())
			.ifPresent((codes) -> factors
				.add(listed(RECOVERY, Factor.Kind.RECOVERY_CODES, null, codes.createdAt(), codes.usedAt())));
		return List.copyOf(factors);
	}

	@Override
	public boolean remove(String subject, String factorId) {
		Holder holder = this.siblings.holderOf(subject);
		boolean removed = this.store.amend(holder, (set) -> switch (factorId) {
			case APP -> set.withApp(null);
			case RECOVERY -> set.withRecovery(null);
			default -> set.withoutPasskey(factorId);
		});
		if (removed) {
			announce(holder, factorId);
		}
		return removed;
	}

	@Override
	public int removeAll(String subject) {
		Holder holder = this.siblings.holderOf(subject);
		FactorSet set = this.store.delete(holder);
		List<Factor> removed = list(set);
		removed.forEach((factor) -> announce(new Holder(holder.name(), subject, set.email()), factor.id()));
		this.siblings.forget(subject);
		this.subjects.forget(subject);
		// The application may delete the password from a store that the starter never
		// sees.
		Stream
			.concat(Stream.ofNullable(set.email()),
					set.passkeys().stream().map((passkey) -> passkey.identity().subject()))
			.distinct()
			.filter((address) -> !this.subjects.knows(address))
			.forEach(this.tenures::end);
		return removed.size();
	}

	private void announce(Holder holder, String factorId) {
		// The thread's locale is the support desk's.
		this.changes.announce(holder,
				Map.of(APP, Change.AUTHENTICATOR_APP_REMOVED, RECOVERY, Change.RECOVERY_CODES_REMOVED)
					.getOrDefault(factorId, Change.PASSKEY_REMOVED),
				Locale.ROOT);
	}

	private static Factor listed(String id, Factor.Kind kind, @Nullable String name, long createdAt, long usedAt) {
		return new Listed(id, kind, Optional.ofNullable(name), Instant.ofEpochSecond(createdAt),
				Optional.of(usedAt).filter((at) -> at > 0).map(Instant::ofEpochSecond));
	}

	private record Listed(String id, Kind kind, Optional<String> name, Instant createdAt,
			Optional<Instant> lastUsedAt) implements Factor {
	}

}
