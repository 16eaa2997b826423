package dev.authstarter.signin.internal.completion;

/**
 * A sign-in with {@code prompt=none} needs a page. The code is the OAuth error for the
 * client.
 */
public final class PageRequiredException extends RuntimeException {

	static final String INTERACTION_REQUIRED = "interaction_required";

	private final String code;

	PageRequiredException(String code) {
		super(code, null, false, false);
		this.code = code;
	}

	public String code() {
		return this.code;
	}

}
