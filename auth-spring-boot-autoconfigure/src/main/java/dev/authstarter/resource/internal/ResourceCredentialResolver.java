package dev.authstarter.resource.internal;

import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.check.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.token.internal.ResourceTokens;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Lets tokens in at the resource that they are for. */
public final class ResourceCredentialResolver {

	private final ProtectedResources resources;

	private final SessionVerifier verifier;

	private final ResourceTokenVerifier thirdParties;

	private final ResourceMetadataUrls urls;

	public ResourceCredentialResolver(ProtectedResources resources, SessionVerifier verifier,
			ResourceTokenVerifier thirdParties, Site site) {
		this.resources = resources;
		this.verifier = verifier;
		this.thirdParties = thirdParties;
		this.urls = new ResourceMetadataUrls(resources, site);
	}

	/**
	 * Empty for a request outside every resource. A later dispatch goes on as the first
	 * began.
	 */
	public Optional<BearerChallengeResponse> enter(HttpServletRequest request, HttpServletResponse response) {
		if (request.getDispatcherType() != DispatcherType.REQUEST) {
			return Optional.empty();
		}
		return this.resources.findByRequest(request)
			.map((resource) -> new BearerChallengeResponse(resource, () -> this.urls.metadataUrl(resource, request),
					request, response));
	}

	/**
	 * A third party's token, an owner's client's that names the resource, or any that is
	 * a session anyway.
	 */
	public Optional<VerifiedSession<?>> verify(String token, ProtectedResource resource) {
		return ResourceTokens.hasResourceTokenType(token) ? this.thirdParties.verify(token, resource.url())
				: this.verifier.verifyWithAudience(resource.url(), token);
	}

}
