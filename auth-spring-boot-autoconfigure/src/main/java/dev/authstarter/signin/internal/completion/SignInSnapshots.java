package dev.authstarter.signin.internal.completion;

import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionIssuer;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;

/**
 * Keeps a {@link SignIn} with its pending sign-in, so that the application can be given
 * it again after the last step. The provider's tokens are stored encrypted.
 */
public final class SignInSnapshots {

	private static final String NOTE = "sign-in";

	private static final String PURPOSE = "pending provider token";

	private final SessionRows rows;

	private final SessionIssuer issuer;

	private final Sealer sealer;

	public SignInSnapshots(SessionRows rows, SessionIssuer issuer, Sealer sealer) {
		this.rows = rows;
		this.issuer = issuer;
		this.sealer = sealer;
	}

	/**
	 * @param mayWait false if the sign-in will end in this request
	 */
	Candidate keep(SignIn signIn, Candidate candidate, boolean mayWait) {
		signIn.request().setAttribute(attribute(candidate), signIn);
		if (!mayWait) {
			return candidate;
		}
		SessionRow startedBy = signIn.startedBy()
			.flatMap((session) -> this.rows.find(session.id()))
			.map(SessionRows.Stored::row)
			.orElse(null);
		return candidate.noting(NOTE, Json.write(new Snapshot(signIn.parameters(), startedBy,
				signIn.passkeySubject().orElse(null), seal(signIn.identity().tokens()))));
	}

	SignIn restore(Candidate candidate, ActiveFlow flow) {
		if (flow.request().getAttribute(attribute(candidate)) instanceof SignIn live) {
			return live;
		}
		Snapshot snapshot = Optional.ofNullable(candidate.notes().get(NOTE))
			.map((json) -> Json.read(json, Snapshot.class))
			.orElseThrow(() -> new SignInException(ErrorCodes.FLOW_EXPIRED,
					"The sign-in began before the application had a SignInCompletionHandler"));
		KeptIdentity identity = KeptIdentity.of(candidate.draft()).orElseThrow();
		return new AuthenticatedSignIn(identity.toIdentity().toBuilder().tokens(open(snapshot.tokens())).build(),
				Collections.unmodifiableMap(snapshot.parameters()), Optional.ofNullable(identity.tenant()),
				flow.clientId(), flow.request(),
				Optional.ofNullable(snapshot.startedBy()).flatMap(this.issuer::session),
				Optional.ofNullable(snapshot.passkeySubject()), candidate.has(Candidate.REMEMBERED));
	}

	private static String attribute(Candidate candidate) {
		return SignInSnapshots.class.getName() + "." + candidate.draft().id();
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
			.flatMap((text) -> this.sealer.open(PURPOSE, text, String.class))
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
