package dev.authstarter.web.internal.resource;

import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.check.SessionVerifier;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/** Lets tokens in at the resource that they are for. */
public final class ResourceAccess {

	private final ProtectedResources resources;

	private final SessionVerifier verifier;

	private final ThirdPartySessions thirdParties;

	private final ResourceUrls urls;

	public ResourceAccess(ProtectedResources resources, SessionVerifier verifier, ThirdPartySessions thirdParties,
			Site site) {
		this.resources = resources;
		this.verifier = verifier;
		this.thirdParties = thirdParties;
		this.urls = new ResourceUrls(resources, site);
	}

	/**
	 * Empty for a request outside every resource. A later dispatch goes on as the first
	 * began.
	 */
	public Optional<ResourceResponse> enter(HttpServletRequest request, HttpServletResponse response) {
		if (request.getDispatcherType() != DispatcherType.REQUEST) {
			return Optional.empty();
		}
		return this.resources.at(request)
			.map((resource) -> new ResourceResponse(resource, () -> this.urls.metadataUrl(resource, request), request,
					response));
	}

	/**
	 * A third party's token, an owner's client's that names the resource, or any that is
	 * a session anyway.
	 */
	public Optional<VerifiedSession<?>> verify(String token, ProtectedResource resource) {
		return ResourceToken.seemsOne(token) ? this.thirdParties.verify(token, resource.url())
				: this.verifier.verifyAlsoFor(resource.url(), token);
	}

}
