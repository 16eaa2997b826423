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
 * A provider or manager that is only passed to {@code HttpSecurity} is not used.
 * <p>
 * The providers of a {@code ProviderManager} are called directly and in their order, so
 * the manager publishes no success event before MFA.
 *
 * <h2>Asking the store again</h2>
 * <p>
 * The store that authenticated a user is asked again when their session is created,
 * renewed, refreshed or replaced, when they sign in with a passkey or by single sign-on,
 * when a pending sign-in continues or its code is redeemed, when they change a factor,
 * and when the principal is loaded. A user who is disabled, locked, expired or missing,
 * or whose password has expired, is refused. Renewal and refresh also update the
 * authorities. If the store does not answer, a request that needs it gets 503 and no
 * session is revoked.
 * <p>
 * It is asked without an {@code Authentication}, before most of your chain's filters, and
 * for an open WebSocket without a request. Only the user name is passed, so <strong>with
 * several tenants, the name must include the tenant</strong>.
 * <p>
 * A custom {@code AuthenticationProvider} or {@code AuthenticationManager} cannot be
 * asked without a password. The bean that {@code user-details-service} names is asked in
 * its place, and must have every user. Without that setting, the only
 * {@code UserDetailsService} bean is asked about a user whom it has with the same
 * password and authorities. Other users get no passkey, single sign-on or refresh token,
 * and keep their authorities until they sign in again.
 * <p>
 * Such a provider's principal must have a name, as a {@code String}, {@code UserDetails}
 * or {@code AuthenticatedPrincipal} does. A {@code String} stays one in the session. Any
 * other becomes the service's user, or else a plain Spring Security {@code User}, and the
 * log warns if that is of another class.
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
 * does, a spelling is rejected unless it finds the same password hash as the plainest. So
 * is a name with no ASCII spelling, if the database ignores spaces or accents.</li>
 * <li>Users of the same name in two stores of one provider share a subject. If their
 * authorities differ, only a password or passkey signs them in.</li>
 * <li>Where no store can be asked, names that differ only in case, accents or spaces are
 * one account.</li>
 * <li>A user name that starts with a provider's name and a colon, such as
 * {@code github:42}, is rejected, because that is the name of another user.</li>
 * </ul>
 *
 * <h2>LDAP and Active Directory</h2>
 * <ul>
 * <li>An entry's id is its {@code entryUUID}, {@code objectGUID}, {@code nsUniqueId},
 * {@code GUID} or {@code ipaUniqueID}, as a UUID in lower case. If the context source
 * cannot read it, it is read with a second bind as the user. An entry that shows none, or
 * different ones, cannot sign in until {@code ldap-id-attribute} chooses an attribute.
 * With any other attribute than these, the id is {@code attribute=value}. Other stores of
 * the same provider cannot have user names of that form.</li>
 * <li>The user name is the first stored value that finds the entry, among the attributes
 * of the DN patterns and the search filter. {@code uid} and {@code sAMAccountName} come
 * first. Active Directory's domain is left out.</li>
 * <li>A user is reloaded if the application's own search finds them at sign-in, with the
 * same authorities. It must keep finding them, so its base and filter apply at renewal.
 * If it finds no user at all below a base that has entries, that is an outage.</li>
 * <li>Where users cannot be searched for, {@code SpringSecurityUsers} does not find them,
 * and an alias has its own rate limit unless it differs only by the domain.</li>
 * <li>A {@code UserDetailsService} that wraps an LDAP one is taken for any other, so its
 * users' subjects are their names.</li>
 * <li>An {@code LdapUserDetailsService} or {@code LdapUserDetailsManager} that
 * {@code user-details-service} names is searched instead. If it has no populator or
 * mapper, the authentication provider's are used. No other kind of service is asked.</li>
 * <li>These attributes can put a user out, if the service account can read them:
 * {@code pwdAccountLockedTime}, {@code pwdEndTime}, {@code userAccountControl},
 * {@code msDS-User-Account-Control-Computed} (or else {@code lockoutTime}),
 * {@code accountExpires}, {@code nsAccountLock}, {@code accountUnlockTime},
 * {@code krbPrincipalExpiration}, {@code loginDisabled}, {@code loginExpirationTime} and
 * {@code ds-pwp-account-disabled}. A password policy's lockout lasts until the next bind,
 * unless the policy can be read too.</li>
 * <li>Behind a custom provider or manager, an {@code LdapUserDetails} principal is looked
 * up with the only LDAP provider, LDAP service or {@code ContextSource} bean. If
 * {@code user-details-service} names an LDAP service, it must have every user.</li>
 * <li>{@code com.sun.jndi.ldap.connect.timeout} (10 seconds) and
 * {@code com.sun.jndi.ldap.read.timeout} (30 seconds) are added to the application's
 * context source or Active Directory provider where they are missing. The first is left
 * out with a custom socket factory.</li>
 * </ul>
 *
 * @see dev.authstarter.provider.springsecurity.UserDetailsSession
 * @see dev.authstarter.provider.springsecurity.SpringSecurityUsers
 */
@NullMarked
package dev.authstarter.provider.springsecurity;

import org.jspecify.annotations.NullMarked;
