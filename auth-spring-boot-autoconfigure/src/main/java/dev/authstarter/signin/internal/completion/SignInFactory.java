package dev.authstarter.signin.internal.completion;

import java.util.Optional;

import dev.authstarter.session.Session;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ProviderState;
import org.jspecify.annotations.Nullable;

/**
 * Builds the {@link SignIn} that the policies and the handler are given.
 */
public final class SignInFactory {

	private final IdentitySanitizer sanitizer;

	private final SessionRepository sessions;

	private final SessionIssuer issuer;

	public SignInFactory(IdentitySanitizer sanitizer, SessionRepository sessions, SessionIssuer issuer) {
		this.sanitizer = sanitizer;
		this.sessions = sessions;
		this.issuer = issuer;
	}

	AuthenticatedSignIn create(AuthenticationResult authentication, Provider provider, ActiveFlow flow) {
		AuthenticationResult.StoredOrigin origin = authentication.storedOrigin();
		if (origin != null) {
			return fromStored(authentication.identity(), origin.tenant(), origin.passkeySubject(), false, flow)
				.orElseThrow(UserStoreProvider::userNotActive);
		}
		ProviderState state = flow.state().providerState();
		Optional<Session<?>> startedBy = linkingSession(flow);
		return new AuthenticatedSignIn(this.sanitizer.apply(authentication.identity(), provider, state.domains()),
				flow.parameters(), Optional.ofNullable(state.tenant()), flow.clientId(), flow.request(), startedBy,
				Optional.empty(), false, false);
	}

	/** Empty if the user's store no longer allows them. */
	Optional<AuthenticatedSignIn> create(PreviousAuthentication previous, ActiveFlow flow) {
		return fromStored(previous.identity().toIdentity(), previous.identity().tenant(), null, true, flow);
	}

	private Optional<AuthenticatedSignIn> fromStored(Identity stored, @Nullable String tenant,
			@Nullable String passkeySubject, boolean remembered, ActiveFlow flow) {
		return this.sanitizer.applyAgain(stored)
			.map((identity) -> new AuthenticatedSignIn(identity, flow.parameters(), Optional.ofNullable(tenant),
					flow.clientId(), flow.request(), Optional.empty(), Optional.ofNullable(passkeySubject), remembered,
					false));
	}

	/**
	 * The session that asked to add a sign-in method. It is read from its row if a
	 * cross-site callback came without the cookie. If it has ended, going on would create
	 * a second account.
	 */
	private Optional<Session<?>> linkingSession(ActiveFlow flow) {
		if (!flow.linking() || !flow.sameBrowser()) {
			return Optional.empty();
		}
		String id = flow.state().sessionId();
		Optional<SessionRow> row = Optional.ofNullable(id).flatMap(this.sessions::findById);
		// An API key or a client's token in the cookie must not add a sign-in method.
		if (row.filter((found) -> !found.belongsToBrowser()).isPresent()) {
			return Optional.empty();
		}
		Optional<VerifiedSession<?>> current = RequestSession.of(flow.request())
			.flatMap(RequestSession::sessionOrThrow);
		Optional<VerifiedSession<?>> session = current.isPresent() ? current.filter((found) -> found.id().equals(id))
				: row.flatMap(this.issuer::session);
		return Optional.of(session.orElseThrow(() -> new SignInException(ErrorCodes.LINKING_SESSION_ENDED,
				"The session that started account linking has expired or was revoked")));
	}

}
