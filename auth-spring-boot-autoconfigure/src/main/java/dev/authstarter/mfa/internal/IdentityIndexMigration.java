package dev.authstarter.mfa.internal;

import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;

import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Fills {@link SubjectsByIdentity} once from the factors and sessions that 0.2.0 stored,
 * so that existing users are protected before their next sign-in. Every write is
 * idempotent, so nodes may run it concurrently, and an interrupted run is repeated.
 */
final class IdentityIndexMigration implements SmartInitializingSingleton {

	private static final StoreKey DONE = StoreKey.of("migration", "identity-index");

	private final AuthStore store;

	private final SubjectsByIdentity subjects;

	private final MfaPolicy policy;

	IdentityIndexMigration(AuthStore store, SubjectsByIdentity subjects, MfaPolicy policy) {
		this.store = store;
		this.subjects = subjects;
		this.policy = policy;
	}

	@Override
	public void afterSingletonsInstantiated() {
		if (this.store.get(DONE).isPresent()) {
			return;
		}
		this.store.forEach((entry) -> {
			switch (entry.key().kind()) {
				case FactorRepository.KIND -> FactorRepository.read(entry.value()).ifPresent(this::add);
				case "session" -> SessionRow.parse(entry.value()).ifPresent(this::add);
				default -> {
				}
			}
		});
		this.store.putIfAbsent(DONE, "", AuthStore.NEVER);
	}

	private void add(FactorSet set) {
		String email = set.email();
		if (email != null && set.hasAny()) {
			set.subjects().forEach((subject) -> this.subjects.add(email, subject));
		}
	}

	/** A user without a factor is indexed at enrollment. */
	private void add(SessionRow row) {
		// In 0.2.0, a session that replace moved to another subject kept its auth_time.
		if (row.ancestry() == null || row.ancestry().subject().equals(row.subject())) {
			this.policy.recordReliance(row, false);
			if (row.assurance().hasSecondFactor()) {
				this.subjects.index(row);
			}
		}
	}

}
