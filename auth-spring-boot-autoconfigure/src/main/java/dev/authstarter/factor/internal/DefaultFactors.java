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
import dev.authstarter.signin.internal.CredentialGenerations;
import org.jspecify.annotations.Nullable;

/** {@link Factors} over the store. */
public final class DefaultFactors implements Factors {

	private static final String APP = "totp";

	private static final String RECOVERY = "recovery";

	private final FactorRepository factorRepository;

	private final FactorChanges changes;

	private final SubjectsByAddress subjectsByAddress;

	private final SubjectsByIdentity subjects;

	private final CredentialGenerations generations;

	public DefaultFactors(FactorRepository factors, FactorChanges changes, SubjectsByAddress subjectsByAddress,
			SubjectsByIdentity subjects, CredentialGenerations generations) {
		this.factorRepository = factors;
		this.changes = changes;
		this.subjectsByAddress = subjectsByAddress;
		this.subjects = subjects;
		this.generations = generations;
	}

	@Override
	public List<Factor> list(String subject) {
		return list(this.factorRepository.get(this.subjectsByAddress.ownerOf(subject)));
	}

	private static List<Factor> list(FactorSet set) {
		List<Factor> factors = new ArrayList<>();
		set.passkeys()
			.forEach((passkey) -> factors
				.add(listed(passkey.id(), Factor.Kind.PASSKEY, passkey.name(), passkey.createdAt(), passkey.usedAt())));
		Optional.ofNullable(set.app())
			.ifPresent((totp) -> factors
				.add(listed(APP, Factor.Kind.AUTHENTICATOR_APP, null, totp.createdAt(), totp.usedAt())));
		Optional.ofNullable(set.recovery())
			.filter((codes) -> !codes.hashes().isEmpty())
			.ifPresent((codes) -> factors
				.add(listed(RECOVERY, Factor.Kind.RECOVERY_CODES, null, codes.createdAt(), codes.usedAt())));
		return List.copyOf(factors);
	}

	@Override
	public boolean remove(String subject, String factorId) {
		FactorOwner owner = this.subjectsByAddress.ownerOf(subject);
		boolean removed = this.factorRepository.updateWithoutLinking(owner, (set) -> switch (factorId) {
			case APP -> set.withApp(null);
			case RECOVERY -> set.withRecovery(null);
			default -> set.withoutPasskey(factorId);
		});
		if (removed) {
			announce(owner, factorId);
		}
		return removed;
	}

	@Override
	public int removeAll(String subject) {
		FactorOwner owner = this.subjectsByAddress.ownerOf(subject);
		FactorSet set = this.factorRepository.delete(owner);
		List<Factor> removed = list(set);
		removed.forEach((factor) -> announce(new FactorOwner(owner.key(), subject, set.email()), factor.id()));
		this.subjectsByAddress.remove(subject);
		this.subjects.forget(subject);
		// The application may delete the password from a store that the starter never
		// sees.
		Stream
			.concat(Stream.ofNullable(set.email()),
					set.passkeys().stream().map((passkey) -> passkey.identity().subject()))
			.distinct()
			.filter((address) -> !this.subjects.containsAddress(address))
			.forEach(this.generations::end);
		return removed.size();
	}

	private void announce(FactorOwner owner, String factorId) {
		// The thread's locale is the support desk's.
		this.changes.publish(owner,
				Map.of(APP, Change.AUTHENTICATOR_APP_REMOVED, RECOVERY, Change.RECOVERY_CODES_REMOVED)
					.getOrDefault(factorId, Change.PASSKEY_REMOVED),
				Locale.ROOT);
	}

	private static Factor listed(String id, Factor.Kind kind, @Nullable String name, long createdAt, long usedAt) {
		return new FactorSummary(id, kind, Optional.ofNullable(name), Instant.ofEpochSecond(createdAt),
				Optional.of(usedAt).filter((at) -> at > 0).map(Instant::ofEpochSecond));
	}

	private record FactorSummary(String id, Kind kind, Optional<String> name, Instant createdAt,
			Optional<Instant> lastUsedAt) implements Factor {
	}

}
