package dev.authstarter.signin;

import java.util.Optional;

import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.Sessions;

/**
 * A rule that applies to every sign-in method, such as a ban list.
 *
 * <pre class="code">
 * &#64;Component
 * record BanList(Bans bans) implements SignInPolicy {
 *
 *     &#64;Override
 *     public void admit(String subject) {
 *         if (this.bans.contains(subject)) {
 *             throw new SignInException("banned", "The account is on the ban list");
 *         }
 *     }
 *
 *     &#64;Override
 *     public void recheck(SessionInfo session, Optional&lt;Identity&gt; identity) {
 *         admit(session.subject());
 *     }
 *
 * }
 * </pre>
 * <p>
 * Every bean of this type is called, in {@code @Order}. Each method allows by default,
 * and rejects by throwing a {@link SignInException}. Any other exception fails the
 * request, but issues no session and signs nobody out. A method may be called several
 * times for one sign-in, so it should have no side effects.
 * <p>
 * Declare policies in the application where users sign in. With
 * {@code auth.client.issuer} set they would never run, so start-up fails.
 */
public interface SignInPolicy {

	/**
	 * Called before each magic link or one-time code is sent, including resends. This is
	 * the place to verify a CAPTCHA.
	 * <p>
	 * After a rejection, the form shows the error, nothing is sent, and nothing is
	 * counted against the rate limits. To prevent account enumeration, do not base the
	 * decision on whether the address has an account.
	 * @param flow the current flow, whose request has the submitted form
	 * @param address the recipient: a lower-case email address or a phone number in E.164
	 * format
	 */
	default void beforeSend(Flow flow, String address) {
	}

	/**
	 * Called after authentication, before the {@link SignInHandler} runs and before a new
	 * password is stored. It is called for every provider, for single sign-on and for the
	 * {@linkplain SignIn#machine() client credentials grant}. A rejection ends the
	 * sign-in.
	 */
	default void check(SignIn signIn) {
	}

	/**
	 * Called before a subject gets a session: after the {@link SignInHandler}, on each
	 * request to a step, and whenever a new session is stored. A rejection ends the
	 * sign-in. It is also called for {@link SessionContext#replace} and
	 * {@link Sessions#create}, which throw the exception to their caller.
	 * <p>
	 * It does not affect existing sessions. Implement {@link #recheck} to end them at
	 * their next renewal, or call {@link Sessions#revokeAll} to revoke them at once.
	 * While MFA is off, a new password is stored before the subject is known, so only
	 * {@link #check} can prevent a registration or reset.
	 * @param subject the subject of the new session
	 */
	default void admit(String subject) {
	}

	/**
	 * Called before a cookie session is renewed, an OAuth client's token is refreshed, or
	 * a session is replaced. After a rejection, the user must sign in again. It is also
	 * called outside any request, when the session of an {@linkplain Sessions#isLive open
	 * connection} is overdue for renewal.
	 * @param session the existing session
	 * @param identity the identity that signed in, without its tokens and raw claims.
	 * After {@code replace}, it may belong to another user than the session's subject. It
	 * is empty for a session that was imported, created by the application, or stored
	 * without an identity by an earlier release
	 */
	default void recheck(SessionInfo session, Optional<Identity> identity) {
	}

}
