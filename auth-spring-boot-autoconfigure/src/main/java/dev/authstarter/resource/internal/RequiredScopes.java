package dev.authstarter.resource.internal;

import java.util.List;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ExpressionAuthorizationDecision;
import org.springframework.util.StringUtils;

/** Finds out which scopes the rule behind an {@link AccessDeniedException} required. */
final class RequiredScopes {

	/**
	 * The delimiters in rules such as {@code hasAuthority('SCOPE_a')} and {@code
	 * [SCOPE_a, SCOPE_b]}.
	 */
	private static final String SEPARATORS = " '\",[](){}=";

	private RequiredScopes() {
	}

	/**
	 * Returns the known scopes that the rule names, or all of them if the rule is opaque.
	 */
	static List<String> of(AccessDeniedException denial, List<String> known) {
		AuthorizationResult result = (denial instanceof AuthorizationDeniedException denied)
				? denied.getAuthorizationResult() : null;
		if (result instanceof AuthorityAuthorizationDecision decision) {
			List<String> authorities = decision.getAuthorities()
				.stream()
				.map((authority) -> String.valueOf(authority.getAuthority()))
				.toList();
			return known.stream().filter((scope) -> authorities.contains("SCOPE_" + scope)).toList();
		}
		String rule = (result instanceof ExpressionAuthorizationDecision decision)
				? decision.getExpression().getExpressionString() : String.valueOf(denial.getMessage());
		List<String> words = List.of(StringUtils.tokenizeToStringArray(rule, SEPARATORS));
		List<String> named = known.stream()
			.filter((scope) -> words.contains("SCOPE_" + scope) || words.contains(scope))
			.toList();
		boolean opaque = result != null && result.getClass() == AuthorizationDecision.class;
		return (named.isEmpty() && opaque) ? known : named;
	}

}
