package dev.authstarter.signin.internal.flow;

import java.util.Map;
import java.util.function.Consumer;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import org.jspecify.annotations.Nullable;

/**
 * Ends a flow that an OAuth client began. The issuer implements it. The constants are
 * keys of the client's authorization request.
 */
public interface ClientFlowHandler {

	String CLIENT_ID = "client_id";

	/** The only subject that the client accepts. */
	String SUBJECT = "subject";

	/** The language of the flow's pages and messages. */
	String LANGUAGE = "language";

	/** The maximum age, in seconds, of an authentication at an upstream provider. */
	String MAX_AGE = "max_age";

	/** Present if an upstream provider must authenticate the user again. */
	String FORCE_LOGIN = "anew";

	/**
	 * Present if the signed-in user must re-authenticate first. The value is the reason.
	 */
	String REAUTHENTICATE = "reauthenticate";

	/**
	 * Builds the authorization response.
	 * @param beforeIssue must be called with the session's row before the client can get
	 * a code or token for it
	 */
	Reply onSuccess(Map<String, String> clientRequest, SessionRequest sessionRequest, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue);

	/** Called last, for a client that polls for its tokens, such as a device. */
	default void onSessionConfirmed(Map<String, String> clientRequest, SessionRow row) {
	}

	/**
	 * Returns an error to the client. The code is one of {@link ErrorCodes}, or a
	 * provider's own.
	 */
	Reply onError(Map<String, String> clientRequest, String code, @Nullable String reason);

}
