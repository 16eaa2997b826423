package dev.authstarter.signin;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.session.Session;
import jakarta.servlet.http.HttpServletRequest;

/**
 * A successful authentication, as the {@link SignInHandler} and each {@link SignInPolicy}
 * get it. Only the starter implements it.
 */
public interface SignIn {

	/** Who the visitor is. */
	Identity identity();

	/** The extra query or form values that the flow began with. They are user input. */
	Map<String, String> parameters();

	/**
	 * The tenant that a provider named when it handed the flow on. It is not user input.
	 */
	Optional<String> tenant();

	/** The OAuth client that the sign-in is for, in the issuer role. */
	Optional<String> clientId();

	/** The request that ended the flow. */
	HttpServletRequest request();

	/**
	 * The session that asked to add this sign-in method. It is present only if the flow
	 * began with a same-origin POST from that session, ended in the same browser, and the
	 * session is still live. Link accounts by this, never by the request's cookie.
	 */
	Optional<Session<?>> startedBy();

	/**
	 * Present if a passkey was used: the subject whose passkey it is. {@link #identity()}
	 * is then the one with which the passkey was added, and a result with another subject
	 * gives no session.
	 */
	default Optional<String> passkeySubject() {
		return Optional.empty();
	}

	/**
	 * Whether nothing was proven just now, because single sign-on remembered an earlier
	 * sign-in. {@link #identity()} then has no tokens, and there is no
	 * {@link #startedBy()}.
	 */
	default boolean remembered() {
		return false;
	}

	/**
	 * Whether this is a {@code client_credentials} grant. A machine has no browser, so it
	 * meets no {@link SignInStep}.
	 */
	default boolean machine() {
		return false;
	}

	/** The record of {@link #startedBy()}, if it is of this type. */
	default <T> Optional<T> startedBy(Class<T> type) {
		return startedBy().map(Session::properties).filter(type::isInstance).map(type::cast);
	}

}
