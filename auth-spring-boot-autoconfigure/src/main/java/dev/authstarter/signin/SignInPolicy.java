package dev.authstarter.signin;

import java.util.Optional;

import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;

/**
 * A rule that every way of signing in must pass, such as a ban list:
 *
 * <pre class="code">
 * &#64;Bean
 * SignInPolicy banList(Bans bans) {
 *     return new SignInPolicy() {
 *         &#64;Override
 *         public void admit(String subject) {
 *             if (bans.contains(subject)) {
 *                 throw new SignInException("access_denied", "The account is banned");
 *             }
 *         }
 *     };
 * }
 * </pre>
 *
 * Every bean of this type is called, in order. Each method allows by default, and refuses
 * by throwing a {@link SignInException}, whose code selects the text
 * {@code auth.error.<code>}. Any other exception fails the request and issues nothing. A
 * method may be called more than once for one sign-in, so it should change nothing.
 */
public interface SignInPolicy {

	/**
	 * Called before a link or code is sent, resends included. A refusal is shown on the
	 * form and does not count against the address's rate limit. To prevent account
	 * enumeration, do not decide by whether the address has an account.
	 * @param address the recipient: a lower-case email address or an E.164 phone number
	 */
	default void beforeSend(Flow flow, String address) {
	}

	/**
	 * Called before the {@link SignInHandler}, and before a new password is stored: for
	 * each provider, for single sign-on, and for a {@linkplain SignIn#machine() machine}.
	 */
	default void check(SignIn signIn) {
	}

	/**
	 * Called before a subject gets a session: at each sign-in before its steps, and for
	 * {@link SessionContext#replace} and {@link Sessions#create}, which pass a refusal on
	 * to their caller. It ends no existing session; {@link Sessions#revokeAll} does. With
	 * MFA off, a new password is stored before the subject is known, so only
	 * {@link #check} prevents that.
	 */
	default void admit(String subject) {
	}

	/**
	 * Called before a session is renewed, refreshed or replaced. After a refusal the user
	 * has to sign in again.
	 * @param identity the identity that signed in, without its tokens and raw claims.
	 * After {@code replace} it may be another person's than the session's subject. It is
	 * empty for a session that was imported, that the application created, or that an
	 * earlier release stored without it
	 */
	default void recheck(SessionInfo session, Optional<Identity> identity) {
	}

}
