package dev.authstarter.signin.internal.flow;

import java.util.Map;
import java.util.function.Consumer;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import org.jspecify.annotations.Nullable;

/** How a flow that an OAuth client began is ended. The issuer package implements it. */
public interface ClientFlowHandler {

	String CLIENT_ID = "client_id";

	/** In a client's request: the only subject that it will take. */
	String SUBJECT = "subject";

	/** The language of its pages and messages. */
	String LANGUAGE = "language";

	/** How old, in seconds, a sign-in at an upstream provider may be. */
	String MAX_AGE = "max_age";

	/** Present if an upstream provider must ask the person again. */
	String FORCE_LOGIN = "anew";

	/**
	 * Present if the holder of the browser's session must re-authenticate first. Its
	 * value is the reason that the page gives.
	 */
	String REAUTHENTICATE = "reauthenticate";

	/** Present if the session must tell when and how its holder signed in. */
	String KEEP_ASSURANCE = "assurance";

	/** Present if the session's row must keep the identity. */
	String KEEP_IDENTITY = "identity";

	/**
	 * Pays out. {@code beforeIssue} must see the session's row before the client can get
	 * anything for it.
	 */
	Reply onSuccess(Map<String, String> clientRequest, SessionRequest sessionRequest, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue);

	/**
	 * The last step, for a client that does not get its session by the reply of
	 * {@link #onSuccess}.
	 */
	default void onSessionConfirmed(Map<String, String> clientRequest, SessionRow row) {
	}

	/**
	 * Returns an error to the client. The code is one of {@link ErrorCodes}, or a
	 * provider's own.
	 */
	Reply onError(Map<String, String> clientRequest, String code, @Nullable String reason);

}
