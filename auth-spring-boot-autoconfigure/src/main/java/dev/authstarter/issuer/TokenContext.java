package dev.authstarter.issuer;

import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.signin.Identity;
import org.jspecify.annotations.Nullable;

/**
 * The token or UserInfo response that a {@link TokenCustomizer} is working on.
 *
 * <pre class="code">
 * if (context.tokenType() == TokenContext.TokenType.ID_TOKEN &amp;&amp; context.scopes().contains("billing")) {
 *     context.setClaim("plan", plans.of(context.subject()));
 * }
 * </pre>
 *
 * <p>
 * The claims that the protocol and the session depend on are reserved, and cannot be set
 * or removed. In a token they are {@code iss}, {@code sub}, {@code aud}, {@code exp},
 * {@code nbf}, {@code iat}, {@code jti}, {@code sid}, {@code client_id}, {@code scope},
 * {@code auth_time}, {@code amr}, {@code acr}, {@code nonce}, {@code azp},
 * {@code at_hash}, {@code c_hash}, {@code act}, {@code cnf}, {@code events},
 * {@code mode}, {@code type}, {@code properties}, {@code session}, {@code created_at} and
 * {@code fixed_exp}. In a UserInfo response only {@code sub} is reserved. Only the
 * starter implements this interface.
 */
public interface TokenContext {

	/** What is being issued. */
	TokenType tokenType();

	/**
	 * The client's id; empty if the application's own session token asks for UserInfo.
	 */
	Optional<String> clientId();

	/** Whether the client needs the user's consent, and so does not see the record. */
	boolean isThirdParty();

	/** The session's subject. A third party gets a pairwise {@code sub} in its place. */
	String subject();

	/** The scopes of this token. */
	Set<String> scopes();

	/** The session's record, if it is of this type. */
	<T> Optional<T> record(Class<T> type);

	/** The session's record as JSON values, by component name. */
	Map<String, @Nullable Object> properties();

	/**
	 * The identity that signed in, without its tokens and raw claims; put what you need
	 * of those in the record. Empty if the session has none, like a machine's.
	 */
	Optional<Identity> identity();

	/** A read-only view of the claims that customizers have set so far. */
	Map<String, @Nullable Object> claims();

	/**
	 * Adds or replaces a claim.
	 * @param value anything that Jackson can write as JSON
	 * @throws IllegalArgumentException if the name is reserved
	 */
	void setClaim(String name, @Nullable Object value);

	/**
	 * Removes a claim, if it is present.
	 * @throws IllegalArgumentException if the name is reserved
	 */
	void removeClaim(String name);

	/** What a customizer can add claims to. */
	enum TokenType {

		/** An access token, from any grant or a refresh. */
		ACCESS_TOKEN,

		/** An OpenID Connect ID token. */
		ID_TOKEN,

		/** The response of the UserInfo endpoint. */
		USER_INFO

	}

}
