package dev.authstarter.session;

import java.util.Optional;

import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;

/**
 * The authority {@code IMPERSONATION}, which the {@code Authentication} of an
 * {@linkplain SessionContext#impersonate impersonation} has in addition to those of its
 * user. It names the actor, for code that sees only Spring Security's types.
 *
 * <pre class="code">
 * &#64;Bean
 * AuditorAware&lt;String&gt; auditor() {
 *     return () -&gt; Optional.ofNullable(SecurityContextHolder.getContext().getAuthentication())
 *         .map((user) -&gt; ImpersonationAuthority.actorOf(user).orElse(user.getName()));
 * }
 * </pre>
 * <p>
 * To hide a page from support staff, deny it to {@code hasAuthority("IMPERSONATION")}.
 *
 * @param actor the subject of the user who is impersonating
 */
public record ImpersonationAuthority(String actor) implements GrantedAuthority {

	/** The value of {@link #getAuthority()}. */
	public static final String NAME = "IMPERSONATION";

	/**
	 * Returns the subject of the user who is impersonating, or empty if the
	 * authentication is not that of an impersonation.
	 */
	public static Optional<String> actorOf(Authentication authentication) {
		return authentication.getAuthorities()
			.stream()
			.filter(ImpersonationAuthority.class::isInstance)
			.map((authority) -> ((ImpersonationAuthority) authority).actor())
			.findFirst();
	}

	@Override
	public String getAuthority() {
		return NAME;
	}

}
