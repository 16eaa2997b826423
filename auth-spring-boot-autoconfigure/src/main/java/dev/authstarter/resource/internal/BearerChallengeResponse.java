package dev.authstarter.resource.internal;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.web.internal.security.BearerChallenge;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import jakarta.servlet.http.HttpServletResponseWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.security.access.AccessDeniedException;
import org.springframework.security.authorization.AuthorityAuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDecision;
import org.springframework.security.authorization.AuthorizationDeniedException;
import org.springframework.security.authorization.AuthorizationResult;
import org.springframework.security.authorization.ExpressionAuthorizationDecision;
import org.springframework.util.StringUtils;

/**
 * The response of a protected resource. Whichever code sets the status 401 or 403, it
 * adds a {@code WWW-Authenticate} challenge with the metadata URL and the scopes to
 * request (RFC 9728 §5.1, RFC 6750 §3).
 */
final class BearerChallengeResponse extends HttpServletResponseWrapper implements BearerChallenge {

	private final ProtectedResource resource;

	private final ResourceMetadataController metadata;

	private final HttpServletRequest request;

	private volatile List<String> missingScopes = List.of();

	BearerChallengeResponse(ProtectedResource resource, ResourceMetadataController metadata, HttpServletRequest request,
			HttpServletResponse response) {
		super(response);
		this.resource = resource;
		this.metadata = metadata;
		this.request = request;
	}

	ProtectedResource resource() {
		return this.resource;
	}

	/**
	 * Forces a 403 that asks for these scopes, even if the application swallows the
	 * exception.
	 */
	@Override
	public void requireScopes(List<String> scopes) {
		this.missingScopes = Stream.concat(this.missingScopes.stream(), scopes.stream()).distinct().toList();
		if (!this.missingScopes.isEmpty()) {
			setStatus(SC_FORBIDDEN);
		}
	}

	@Override
	public boolean requireScopesOf(AccessDeniedException denial) {
		List<String> granted = grantedScopes();
		if (this.missingScopes.isEmpty()) {
			requireScopes(scopesRequiredBy(denial, this.resource.scopes()).stream()
				.filter((scope) -> !granted.contains(scope))
				.toList());
		}
		return !this.missingScopes.isEmpty();
	}

	@Override
	public void setStatus(int status) {
		super.setStatus(addChallenge(status));
	}

	@Override
	public void sendError(int status) throws IOException {
		super.sendError(addChallenge(status));
	}

	@Override
	public void sendError(int status, @Nullable String message) throws IOException {
		super.sendError(addChallenge(status), message);
	}

	@Override
	public void setHeader(String name, @Nullable String value) {
		super.setHeader(name, withResourceParameters(name, value));
	}

	@Override
	public void addHeader(String name, @Nullable String value) {
		if (isBearerChallenge(name, value) && isBearerChallenge(name, getHeader(name))) {
			setHeader(name, value);
		}
		else {
			super.addHeader(name, withResourceParameters(name, value));
		}
	}

	private int addChallenge(int status) {
		if (!this.missingScopes.isEmpty()) {
			setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer error=\"" + INSUFFICIENT_SCOPE + "\"");
			return SC_FORBIDDEN;
		}
		if ((status == SC_UNAUTHORIZED || status == SC_FORBIDDEN) && !containsHeader(HttpHeaders.WWW_AUTHENTICATE)) {
			setHeader(HttpHeaders.WWW_AUTHENTICATE, "Bearer");
		}
		if (status == SC_UNAUTHORIZED) {
			allowAnyOrigin();
		}
		return status;
	}

	/**
	 * Lets scripts of any origin read the response. Browsers never apply {@code *} to a
	 * request with cookies.
	 */
	void allowAnyOrigin() {
		if (!containsHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN)) {
			setHeader(HttpHeaders.ACCESS_CONTROL_ALLOW_ORIGIN, "*");
			setHeader(HttpHeaders.ACCESS_CONTROL_EXPOSE_HEADERS, "WWW-Authenticate, Retry-After, Mcp-Session-Id, *");
		}
	}

	private static boolean isBearerChallenge(String name, @Nullable String value) {
		return name.equalsIgnoreCase(HttpHeaders.WWW_AUTHENTICATE) && StringUtils.startsWithIgnoreCase(value, "Bearer");
	}

	private @Nullable String withResourceParameters(String name, @Nullable String challenge) {
		if (challenge == null || !isBearerChallenge(name, challenge) || challenge.contains("resource_metadata=")) {
			return challenge;
		}
		String scopes = challenge.contains("scope=") ? "" : String.join(" ", scopes());
		return "%s%s resource_metadata=\"%s\"%s".formatted(challenge, challenge.contains("=") ? "," : "",
				this.metadata.metadataUrl(this.resource, this.request),
				scopes.isEmpty() ? "" : ", scope=\"" + scopes + "\"");
	}

	/**
	 * Includes the scopes already granted, since some clients request exactly this list
	 * and would otherwise lose them.
	 */
	private List<String> scopes() {
		List<String> scopes = Stream
			.concat(grantedScopes().stream().filter(this.resource.scopes()::contains), this.missingScopes.stream())
			.distinct()
			.toList();
		return scopes.isEmpty() ? this.resource.defaultScopes() : scopes;
	}

	private List<String> grantedScopes() {
		return RequestSession.of(this.request)
			.map(RequestSession::session)
			.map(VerifiedSession::scopes)
			.orElse(List.of());
	}

	/**
	 * Returns the known scopes that the rule names, or all of them if the rule is opaque.
	 */
	private static List<String> scopesRequiredBy(AccessDeniedException denial, List<String> known) {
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
		// Rules look like hasAuthority('SCOPE_a') or [SCOPE_a, SCOPE_b].
		List<String> words = List.of(StringUtils.tokenizeToStringArray(rule, " '\",[](){}="));
		List<String> named = known.stream()
			.filter((scope) -> words.contains("SCOPE_" + scope) || words.contains(scope))
			.toList();
		boolean opaque = result != null && result.getClass() == AuthorizationDecision.class;
		return (named.isEmpty() && opaque) ? known : named;
	}

}
