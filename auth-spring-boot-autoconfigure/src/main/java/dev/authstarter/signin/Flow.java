package dev.authstarter.signin;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;

/**
 * One attempt to sign in, as a {@link Provider} sees it during one request. It is kept in
 * a sealed cookie for 30 minutes after its last step. Only the starter implements it.
 */
public interface Flow {

	/** The value for a form's {@code flow} field. It is no secret. */
	String id();

	/** The current request. */
	HttpServletRequest request();

	/** A query or form value of the current request, unless it is missing or empty. */
	Optional<String> field(String name);

	/** The extra query or form values that the flow has gathered. They are user input. */
	Map<String, String> parameters();

	/** The OAuth client that the sign-in is for, in the issuer role. */
	Optional<String> clientId();

	/** The visitor's language. */
	Locale locale();

	/** Whether the request is a form posted from this origin or an allowed one. */
	boolean posted();

	/**
	 * Whether the request is cross-site. If so, send no message and change nothing
	 * (CSRF).
	 */
	boolean foreign();

	/**
	 * False only for a {@linkplain #save() saved} flow that is opened in another browser.
	 */
	boolean sameBrowser();

	/** Reads a value that this provider put into the flow. */
	Optional<String> get(String key);

	/**
	 * Keeps a value for later steps; all together have about 1 KB. The browser can
	 * neither read nor change it, but it can send an older cookie again, so count tries
	 * elsewhere.
	 */
	void put(String key, String value);

	/** Drops a value. */
	void remove(String key);

	/** The absolute URL of this provider's callback. */
	String callbackUrl();

	/**
	 * Makes a random value that the callback must bring back as its {@code state}
	 * parameter.
	 */
	String newState();

	/**
	 * As {@link #newState()}, for a protocol that brings back another unguessable value.
	 */
	void expectCallback(String parameter, String value);

	/** The flow as it is now, sealed, for {@link Provider#savedFlow}. */
	String save();

	/** The name of the provider that has the flow, or {@code step/<name>} in a step. */
	default String provider() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/** The absolute URL of one of this provider's {@linkplain Provider#steps() steps}. */
	default String url(String step) {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/** Whether a signed-in user began the flow to add a sign-in method. */
	default boolean linking() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/** The only domains whose addresses the flow can prove, if a hand-off has set any. */
	default Optional<List<String>> emailDomains() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/**
	 * How long ago the user may have authenticated at an upstream provider, if a client,
	 * a step-up or a re-authentication limits that. Zero asks for a new authentication.
	 */
	default Optional<Duration> maxAge() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/** The language tag that the OAuth client chose with {@code ui_locales}. */
	default Optional<String> uiLocales() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/** Makes an unguessable value for the {@code token} parameter of a link. */
	default String newToken() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/** The rate limits, for this request. */
	default RateLimiter rateLimiter() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

	/**
	 * Call this before sending a message or spending a code. A duplicate of this request,
	 * as from a double click, then waits on any node and gets the same response. If the
	 * duplicate got here first, this throws an exception that you must not catch.
	 */
	default void preventDuplicateSubmit() {
		throw new UnsupportedOperationException("Only the starter implements Flow");
	}

}
