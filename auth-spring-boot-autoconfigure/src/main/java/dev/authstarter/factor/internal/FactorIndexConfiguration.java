package dev.authstarter.factor.internal;

import dev.authstarter.autoconfigure.internal.provider.MessageUsage;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.signin.internal.completion.PendingSignInListener;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import org.jspecify.annotations.Nullable;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.DependsOn;

/**
 * Maintains the subject indexes. MFA and passkeys import it. The notifier is created now,
 * so that a mistake in the mail settings fails start-up and not the first notice.
 */
@Configuration(proxyBeanMethods = false)
@DependsOn("authStarterSecurityNotifier")
public final class FactorIndexConfiguration {

	@Bean
	static MessageUsage authStarterFactorNotices() {
		return MessageUsage.NOTICES;
	}

	/** Revoking a subject also revokes the pending sign-ins of its address. */
	@Bean
	SessionHook authStarterFactorIndexHook(SubjectsByAddress addresses, SubjectsByIdentity identities,
			PendingSignInRepository pendingSignIns) {
		return new SessionHook() {

			@Override
			public void beforeSave(SessionRow row) {
				addresses.index(row);
				identities.index(row);
			}

			@Override
			public void beforeRevokeAll(String subject, @Nullable SessionRow kept) {
				addresses.sharingAddressWith(subject)
					.forEach((other) -> pendingSignIns.revoke(other, (kept != null) ? kept.id() : null));
			}

		};
	}

	@Bean
	PendingSignInListener authStarterPendingSignInIndex(SubjectsByAddress addresses) {
		return addresses::index;
	}

}
