package dev.authstarter.signin.internal.completion;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link SignIn} with its pending sign-in, so that the application can be given
 * it again after the last step. The provider's tokens are stored encrypted.
 */
public final class SignInSnapshots {

	private static final String ATTRIBUTE = "sign-in";

	private static final String PURPOSE = "pending provider token";

	private final SessionRepository sessions;

	private final SessionIssuer issuer;

	private final Sealer sealer;

	public SignInSnapshots(SessionRepository sessions, SessionIssuer issuer, Sealer sealer) {
		this.sessions = sessions;
		this.issuer = issuer;
		this.sealer = sealer;
	}

	/**
	 * @param mayWait false if the sign-in will end in this request
	 */
	PendingSignInState keep(SignIn signIn, PendingSignInState pending, boolean mayWait) {
		signIn.request().setAttribute(attribute(pending), signIn);
		if (!mayWait) {
			return pending;
		}
		SessionRow startedBy = signIn.startedBy()
			.flatMap((session) -> this.sessions.findById(session.id()))
			.orElse(null);
		return pending.withAttribute(ATTRIBUTE, Json.write(new Snapshot(signIn.parameters(), startedBy,
				signIn.passkeySubject().orElse(null), seal(signIn.identity().tokens()))));
	}

	SignIn restore(PendingSignInState pending, ActiveFlow flow) {
		if (flow.request().getAttribute(attribute(pending)) instanceof SignIn live) {
			return live;
		}
		Snapshot snapshot = Optional.ofNullable(pending.attributes().get(ATTRIBUTE))
			.map((json) -> Json.read(json, Snapshot.class))
			.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The sign-in started before the application had a SignInCompletionHandler"));
		StoredIdentity identity = StoredIdentity.of(pending.draft()).orElseThrow();
		return new AuthenticatedSignIn(identity.toIdentity().toBuilder().tokens(open(snapshot.tokens())).build(),
				Collections.unmodifiableMap(snapshot.parameters()), Optional.ofNullable(identity.tenant()),
				flow.clientId(), flow.request(),
				Optional.ofNullable(snapshot.startedBy()).flatMap(this.issuer::session),
				Optional.ofNullable(snapshot.passkeySubject()), pending.has(PendingSignInState.REMEMBERED), false);
	}

	private static String attribute(PendingSignInState pending) {
		return SignInSnapshots.class.getName() + "." + pending.draft().id();
	}

	private SealedTokens seal(ProviderTokens tokens) {
		return new SealedTokens(seal(tokens.accessToken()), seal(tokens.tokenSecret()), seal(tokens.refreshToken()),
				seal(tokens.idToken()), tokens.expiresAt().orElse(null), List.copyOf(tokens.scopes()));
	}

	private @Nullable String seal(Optional<String> token) {
		return token.map((text) -> this.sealer.seal(PURPOSE, text)).orElse(null);
	}

	private ProviderTokens open(SealedTokens tokens) {
		return ProviderTokens.builder()
			.accessToken(open(tokens.access()))
			.tokenSecret(open(tokens.secret()))
			.refreshToken(open(tokens.refresh()))
			.idToken(open(tokens.id()))
			.expiresAt(tokens.expiresAt())
			.scopes(tokens.scopes())
			.build();
	}

	private @Nullable String open(@Nullable String sealed) {
		return Optional.ofNullable(sealed)
			.flatMap((text) -> this.sealer.openStored(PURPOSE, text, String.class))
			.orElse(null);
	}

	/**
	 * @param startedBy the whole row, since a password reset ends that session first
	 */
	private record Snapshot(Map<String, String> parameters, @Nullable SessionRow startedBy,
			@Nullable String passkeySubject, SealedTokens tokens) {
	}

	private record SealedTokens(@Nullable String access, @Nullable String secret, @Nullable String refresh,
			@Nullable String id, @Nullable Instant expiresAt, List<String> scopes) {
	}

}
