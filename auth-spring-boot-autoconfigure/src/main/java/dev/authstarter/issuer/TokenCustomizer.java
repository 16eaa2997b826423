package dev.authstarter.issuer;

/**
 * Adds claims to the access tokens, ID tokens and UserInfo responses of the issuer.
 *
 * <pre class="code">
 * &#64;Bean
 * TokenCustomizer planClaim() {
 *     return (context) -&gt; context.record(Member.class)
 *         .ifPresent((member) -&gt; context.setClaim("plan", member.plan()));
 * }
 * </pre>
 *
 * <p>
 * Beans run in {@code @Order}, after OpenID's standard claims have been added, on every
 * grant and every refresh. They also run for third parties, so check
 * {@link TokenContext#isThirdParty()} before adding private data. They do not apply to
 * the application's own session tokens.
 * <p>
 * A customizer may be called for a token that is then discarded, so it should have no
 * side effects. If it throws, or makes an access token longer than 16 KB, the token
 * endpoint answers {@code server_error} ({@code unauthorized_client} for a
 * {@code SignInException}), and the code or refresh token stays usable. For a third party
 * or the implicit grant it also runs during the sign-in, which then fails.
 */
@FunctionalInterface
public interface TokenCustomizer {

	/** Sets or removes claims of one token or response. */
	void customize(TokenContext context);

}
