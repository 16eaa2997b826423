package dev.authstarter.signin;

/**
 * Throw this from a {@link Provider}, {@link SignInPolicy} or {@link SignInStep} to end
 * the flow on a page that says why and offers another try. The page's text is the message
 * {@code auth.error.<code>}.
 */
public class SignInException extends RuntimeException {

	/** The error's code. */
	private final String code;

	/**
	 * Creates the exception.
	 * @param code shown to the visitor, such as {@code access_denied} or
	 * {@code provider_error}
	 * @param detail for the log alone; keep secrets out of it
	 */
	public SignInException(String code, String detail) {
		super(detail);
		this.code = code;
	}

	/** The code that the visitor sees. */
	public String code() {
		return this.code;
	}

}
