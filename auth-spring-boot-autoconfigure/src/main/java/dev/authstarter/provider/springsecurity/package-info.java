/**
 * Signs users in against the user store that a Spring Security application already has.
 *
 * <pre class="code">
 * auth:
 *   providers:
 *     login: { type: spring-security }
 * </pre>
 *
 * <h2>Which user store is used</h2>
 * <p>
 * The provider uses the first of these that exists. If there is none, or if there are
 * several and none is {@code @Primary}, start-up fails.
 * <ol>
 * <li>The beans that its settings {@code authentication-manager},
 * {@code user-details-service} and {@code password-encoder} name.</li>
 * <li>The {@code AuthenticationManager} bean.</li>
 * <li>Spring Security's global manager, which has what the application configured on the
 * {@code AuthenticationManagerBuilder}, or else the {@code AuthenticationProvider} bean,
 * or else the {@code UserDetailsService} and {@code PasswordEncoder} beans.</li>
 * </ol>
 * <p>
 * The providers of a {@code ProviderManager} are called directly and in their order, so
 * the manager publishes no success event before MFA.
 *
 * <h2>Asking the store again</h2>
 * <p>
 * The store that authenticated a user is asked again when their session is renewed,
 * refreshed or replaced, when they sign in with a passkey or by single sign-on, when a
 * pending sign-in continues, and when the principal is loaded. A user who is disabled,
 * locked, expired or missing, or whose password has expired, loses the session. Renewal
 * and refresh also update the authorities. If the store does not answer, a request that
 * needs it gets 503 and no session is revoked.
 * <p>
 * A custom {@code AuthenticationProvider} or {@code AuthenticationManager} cannot be
 * asked without a password. The application's only {@code UserDetailsService} bean is
 * asked in its place for a user whom it has with the same password and authorities, and
 * the bean that {@code user-details-service} names for every user whom it has. Other
 * users get no passkey, single sign-on or refresh token, keep their authorities until
 * they sign in again, and have a plain Spring Security {@code User} as their principal.
 *
 * <h2>User names</h2>
 * <ul>
 * <li>The {@linkplain dev.authstarter.signin.Identity#subject() identity's subject} is
 * the user name as it is stored, or the permanent id of an LDAP entry. Its {@code name()}
 * is the user name, and its claims are {@code username} and {@code authorities}. It has
 * no verified email address.</li>
 * <li>Without a {@code SignInHandler}, the session's subject is
 * {@code <provider>:<identity's subject>}. MFA factors and passkeys belong to that
 * subject, so <strong>call {@link dev.authstarter.account.Accounts#delete
 * Accounts.delete} when you delete or rename a user</strong>. Otherwise the next user
 * with that name inherits them.</li>
 * <li>If a user can sign in under several names, such as a user name and an email
 * address, {@code UserDetails.getUsername()} must return the same name for all of them.
 * Otherwise each name is an account with MFA factors of its own. Spellings that differ
 * only in case, accents or spaces are recognised even if it returns the typed name. If it
 * does, and the database ignores trailing spaces or accents, a name with no ASCII
 * spelling is rejected.</li>
 * <li>Where no store can be asked, names that differ only in case, accents or spaces are
 * one account.</li>
 * <li>A user name that starts with a provider's name and a colon, such as
 * {@code github:42}, is rejected, because that is the name of another user.</li>
 * </ul>
 *
 * @see dev.authstarter.provider.springsecurity.UserDetailsSession
 * @see dev.authstarter.provider.springsecurity.SpringSecurityUsers
 */
@NullMarked
package dev.authstarter.provider.springsecurity;

import org.jspecify.annotations.NullMarked;
