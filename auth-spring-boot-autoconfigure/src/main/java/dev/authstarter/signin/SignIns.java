package dev.authstarter.signin;

import java.io.IOException;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Signs in a user whom the application has authenticated itself, as after its own
 * registration form.
 *
 * <pre class="code">
 * &#64;PostMapping("/register")
 * void register(Registration form, HttpServletRequest request, HttpServletResponse response) throws IOException {
 *     this.users.create(form);
 *     this.signIns.complete(Identity.withSubject(form.username()).provider("login").build(), request, response);
 * }
 * </pre>
 *
 * <p>
 * The identity passes the {@link SignInPolicy} beans, the {@link SignInHandler}, MFA and
 * the {@link SignInStep} beans, as any provider's does. For a Spring Security login such
 * as {@code saml2Login}, use {@link #successHandler()}.
 *
 * <h2>The identity's provider</h2>
 * <table class="striped">
 * <caption>What {@link Identity#provider()} means</caption>
 * <tr>
 * <th>Provider</th>
 * <th>Result</th>
 * </tr>
 * <tr>
 * <td>One of type {@code spring-security}</td>
 * <td>The subject is a user name. The user is loaded from that provider's store and signs
 * in as after a password, and the rest of the identity is ignored. A disabled or unknown
 * user gets {@code access_denied}</td>
 * </tr>
 * <tr>
 * <td>One of type {@code external}</td>
 * <td>The identity is used as given. The sign-in and re-authentication pages have a
 * button that leads to the provider's {@code login-url}, and settings such as
 * {@code email-domains} and {@code auth.second-factor.skip-for} apply</td>
 * </tr>
 * <tr>
 * <td>A name that no provider has, or none, which means {@code external}</td>
 * <td>The identity is used as given. There is no button, passkey or single sign-on, and
 * to re-authenticate the user signs in again. Declaring the name later keeps the
 * subjects, and stops a {@link ProviderResolver} from taking it</td>
 * </tr>
 * <tr>
 * <td>Any other provider</td>
 * <td>{@link IllegalArgumentException}, so that nobody passes for that provider's
 * user</td>
 * </tr>
 * </table>
 *
 * <h2>Where the browser goes</h2>
 * <p>
 * The sign-in continues the flow that the request's {@code flow} parameter names, and
 * fails if that flow has ended. Without that parameter or {@code redirect_to}, it
 * continues the browser's newest flow that waits at the sign-in page, at this provider or
 * at an {@code external} one. So it can finish an OAuth client's authorization request or
 * a re-authentication. It never links a sign-in method. Over plain HTTP, a cross-site
 * {@code POST} comes without the flow's cookie and begins a new flow. Unless an OAuth
 * client or the handler decides, the target is the first of {@code redirect_to}, the
 * flow's target, Spring Security's saved {@code GET} request and
 * {@code auth.session.default-redirect}.
 *
 * <h2>Login CSRF</h2>
 * <p>
 * A cross-site {@code POST} gets {@code cross_site}, unless the provider has the type
 * {@code external} and {@code allow-cross-site-post: true}. <strong>A {@code GET} is not
 * checked,</strong> so bind whatever it carries to the browser that asked for it.
 *
 * <p>
 * Inject this bean. It works with {@code auth.store.type: none}, but start-up fails if an
 * application with {@code auth.client.issuer} asks for it. Only the starter implements
 * this interface.
 */
public interface SignIns {

	/**
	 * Signs the user in and writes the response: a redirect to the target or to a step
	 * such as MFA, or an error page, which is problem details for a script. A rejection
	 * or a store outage is such a response, and not an exception. Call it last, from a
	 * filter or from a controller method that returns {@code void}.
	 *
	 * <p>
	 * The session starts with the browser's next request, and replaces its earlier one.
	 * Its {@code auth_time} is now, and its {@code amr} names no first factor. If the
	 * request has a Spring Security login, that is cleared as
	 * {@link SignInSuccessHandler} describes.
	 * @param identity a user whom the application has authenticated
	 * @param request the current request
	 * @param response its response
	 * @throws IllegalArgumentException if the identity's provider is not allowed
	 * @throws IllegalStateException if the response is already committed
	 * @throws IOException if the response cannot be written
	 */
	void complete(Identity identity, HttpServletRequest request, HttpServletResponse response) throws IOException;

	/**
	 * Returns a success handler that completes a Spring Security login in the same way.
	 */
	SignInSuccessHandler successHandler();

}
