package dev.authstarter.resource.internal;

import java.util.List;

import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ExpressionAuthorizationDecision;
import org.springframework.util.StringUtils;

/** Reads from one of Spring Security's refusals which scopes its rule asked for. */
final class RequiredScopes {

	/**
	 * What a rule's own words are separated by, as in {@code hasAuthority('SCOPE_a')} or
	 * {@code [SCOPE_a, SCOPE_b]}.
	 */
	private static final String SEPARATORS = " '\",[](){}=";

	private RequiredScopes() {
	}

	/**
	 * Those of the resource's scopes that the rule names; all of them if nothing can be
	 * told of the rule.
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
