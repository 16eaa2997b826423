package dev.authstarter.authorizedclient.internal;

import java.time.Clock;
import java.time.Instant;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.provider.oauth2.internal.OAuth2TokenRefresher;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.store.AuthStore;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Stores the tokens of a completed sign-in, and moves them when onboarding ends. */
final class SignInTokenSaver implements SignInCompletionHandler, SessionHook {

	private static final Log logger = LogFactory.getLog(SignInTokenSaver.class);

	private final TokenProviders providers;

	private final TokenRepository repository;

	private final SessionRepository sessions;

	private final SessionCodec codec;

	private final Clock clock;

	SignInTokenSaver(TokenProviders providers, TokenRepository repository, SessionRepository sessions,
			SessionCodec codec, AuthClock clock) {
		this.providers = providers;
		this.repository = repository;
		this.sessions = sessions;
		this.codec = codec;
		this.clock = clock.get();
	}

	@Override
	public void onCompletion(SignIn signIn, SessionInfo session) {
		Identity identity = signIn.identity();
		OAuth2TokenRefresher provider = this.providers.refresher(identity.provider()).orElse(null);
		if (provider == null || signIn.remembered() || signIn.passkeySubject().isPresent()) {
			return;
		}
		if (identity.tokens().accessToken().isEmpty()) {
			logger.warn("Provider '%s' has store-tokens, but a sign-in received no access token. Check its scopes"
				.formatted(identity.provider()));
			return;
		}
		this.sessions.findById(session.id()).ifPresent((row) -> save(identity, provider.clientId(), row));
	}

	/**
	 * Deleting an account removes tokens after it has ended the sessions. So either it
	 * finds these tokens, or the check after the write finds the session gone.
	 */
	private void save(Identity identity, String clientId, SessionRow row) {
		boolean onboarding = this.codec.isPathRestricted(row) && !this.codec.hasStableSubject(row);
		TokenKey key = new TokenKey(row.subject(), identity.provider());
		StoredAccessToken access = StoredAccessToken.of(identity.tokens(), this.clock.instant());
		this.repository.save(key,
				new StoredTokens(new StoredTokens.Account(clientId, identity.subject()), access,
						identity.tokens().refreshToken().orElse(null),
						onboarding ? Instant.ofEpochSecond(row.expiresAt()) : AuthStore.NEVER, null));
		if (this.sessions.findById(row.id()).isEmpty()) {
			this.repository.update(key,
					(tokens) -> tokens.access().equals(access) ? tokens.keptUntil(access.storedAt()) : tokens);
		}
	}

	/** A replacement is saved only once it has passed every step, such as MFA. */
	@Override
	public void beforeSave(SessionRow row) {
		String previous = row.ownPreviousSubject().filter(this.codec::isHashedSubject).orElse(null);
		if (previous != null && this.codec.hasStableSubject(row)) {
			StoredIdentity.of(row)
				.filter((identity) -> this.providers.names().contains(identity.provider()))
				.ifPresent((identity) -> move(new TokenOwner(previous, false, identity), identity.provider(),
						row.subject()));
		}
	}

	private void move(TokenOwner from, String provider, String subject) {
		this.repository.find(from.key(provider))
			.filter((tokens) -> from.mayUse(provider, tokens))
			.ifPresent((tokens) -> {
				this.repository.save(new TokenKey(subject, provider), tokens.keptUntil(AuthStore.NEVER));
				this.repository.remove(from.key(provider));
			});
	}

}
