package dev.authstarter.resource.internal;

import java.util.Optional;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.verification.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.token.internal.ResourceTokens;
import dev.authstarter.web.internal.security.BearerChallenge;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.CredentialResolver;
import dev.authstarter.web.internal.security.SessionRequestInterceptor;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.web.cors.CorsUtils;

/**
 * Marks the requests that are for a protected resource, and accepts the access tokens
 * that were issued for that resource.
 */
final class ResourceCredentialResolver implements SessionRequestInterceptor, CredentialResolver {

	private final ProtectedResources resources;

	private final SessionVerifier verifier;

	private final ResourceTokenVerifier resourceTokens;

	private final ResourceMetadataController metadata;

	ResourceCredentialResolver(ProtectedResources resources, SessionVerifier verifier,
			ResourceTokenVerifier resourceTokens, ResourceMetadataController metadata) {
		this.resources = resources;
		this.verifier = verifier;
		this.resourceTokens = resourceTokens;
		this.metadata = metadata;
	}

	@Override
	public Optional<HttpServletResponse> intercept(HttpServletRequest request, HttpServletResponse response) {
		ProtectedResource resource = this.resources.findByRequest(request).orElse(null);
		if (resource == null) {
			return Optional.of(response);
		}
		if (CorsUtils.isPreFlightRequest(request)) {
			CorsPolicy.handleAnyOrigin(request, response);
			return Optional.empty();
		}
		BearerChallengeResponse wrapper = new BearerChallengeResponse(resource, this.metadata, request, response);
		request.setAttribute(BearerChallenge.ATTRIBUTE, wrapper);
		if (Requests.bearerToken(request).isPresent()) {
			wrapper.allowAnyOrigin();
		}
		return Optional.of(wrapper);
	}

	@Override
	public boolean supports(String bearerToken, HttpServletRequest request) {
		return request.getAttribute(BearerChallenge.ATTRIBUTE) instanceof BearerChallengeResponse;
	}

	/**
	 * Accepts a third-party token for this resource, a first-party token that has it as
	 * an audience, or any token that is a session elsewhere in the application.
	 */
	@Override
	public Optional<VerifiedSession<?>> resolve(String bearerToken, HttpServletRequest request) {
		String url = ((BearerChallengeResponse) BearerChallenge.of(request).orElseThrow()).resource().url();
		return ResourceTokens.hasResourceTokenType(bearerToken) ? this.resourceTokens.verify(bearerToken, url)
				: this.verifier.verifyWithAudience(url, bearerToken);
	}

}
