package dev.authstarter.signin;

import java.util.Optional;
import java.util.Set;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.util.StringUtils;

/**
 * Declare a bean of this type to add a way of signing in. It is served at
 * {@code /auth/<name>/authorize} and {@code /auth/<name>/callback}.
 * <p>
 * The starter keeps the {@link Flow}, refuses forms posted from foreign sites, and
 * matches a callback to the browser that began it. A provider only decides each step's
 * {@link Outcome}, or throws {@link SignInException}. One instance serves all requests at
 * once.
 */
public interface Provider {

	/**
	 * The name in URLs and in {@link Identity#provider()}: letters, digits, '_' and '-'.
	 */
	String name();

	/** Starts a flow, and takes the forms that are posted to the same URL. */
	Outcome authorize(Flow flow);

	/**
	 * Handles the callback. A cross-site request gets here only with the value set by
	 * {@link Flow#newState()} or {@link Flow#expectCallback}.
	 */
	default Outcome callback(Flow flow) {
		throw new SignInException("invalid_request", "This provider has no callback");
	}

	/** The names of further routes beside the two, such as {@code register}. */
	default Set<String> steps() {
		return Set.of();
	}

	/** Serves one of {@link #steps()}. */
	default Outcome step(String step, Flow flow) {
		throw new SignInException("invalid_request", "This provider has no such step");
	}

	/**
	 * For a callback that may be opened in any browser, as a link in a mail is: finds
	 * what {@link Flow#save()} gave. The flow is then restored from that instead of from
	 * a cookie, so its expiry and single use are up to the provider.
	 */
	default Optional<String> savedFlow(HttpServletRequest callback) {
		return Optional.empty();
	}

	/** What kind of provider this is. It selects the icon on the chooser. */
	default String type() {
		return "custom";
	}

	/** The name that people see, or a message key for it. */
	default String displayName() {
		return StringUtils.capitalize(name());
	}

	/** Whether the chooser leaves it out. Its routes work all the same. */
	default boolean hidden() {
		return false;
	}

	/**
	 * The only domains whose addresses this provider can prove. Empty means any domain
	 * for a bean, and none for a provider from a {@link ProviderResolver}.
	 */
	default Set<String> emailDomains() {
		return Set.of();
	}

}
