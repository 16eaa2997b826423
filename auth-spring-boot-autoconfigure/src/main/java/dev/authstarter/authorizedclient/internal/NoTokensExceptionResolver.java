package dev.authstarter.authorizedclient.internal;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.SignInCompletion;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.core.Ordered;
import org.springframework.security.authentication.AnonymousAuthenticationToken;
import org.springframework.security.core.Authentication;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/**
 * Offers to connect the provider when a controller finds no tokens. It shows a page and
 * never redirects, since a sign-in that stores nothing for this subject would cause a
 * loop. It runs ahead of a catch-all {@code @ControllerAdvice}, which would answer 500.
 */
final class NoTokensExceptionResolver implements HandlerExceptionResolver, Ordered {

	private static final Log logger = LogFactory.getLog(NoTokensExceptionResolver.class);

	private static final String ERROR = "client_authorization_required";

	private final TokenOwnerResolver owners;

	private final ProviderRegistry providers;

	private final SignInCompletion completion;

	private final ErrorResponseWriter errors;

	private final AuthorizedClientResponses responses;

	private final Site site;

	NoTokensExceptionResolver(TokenOwnerResolver owners, ProviderRegistry providers, SignInCompletion completion,
			ErrorResponseWriter errors, AuthorizedClientResponses responses, Site site) {
		this.owners = owners;
		this.providers = providers;
		this.completion = completion;
		this.errors = errors;
		this.responses = responses;
		this.site = site;
	}

	@Override
	public @Nullable ModelAndView resolveException(HttpServletRequest request, HttpServletResponse response,
			@Nullable Object handler, Exception ex) {
		if (!(NestedExceptionUtils.getMostSpecificCause(ex) instanceof NoTokensException missing)) {
			return null;
		}
		Authentication principal = missing.principal();
		if (TokenOwnerResolver.isGivenByName(principal)) {
			VerifiedSession<?> session = RequestSession.of(request).map(RequestSession::session).orElse(null);
			// Connecting would not help with another user's tokens.
			if (session == null || !session.subject().equals(principal.getName())) {
				return null;
			}
			principal = new SessionAuthentication(session);
		}
		try {
			return this.responses.write(view(missing.getClientRegistrationId(), principal, request), request, response);
		}
		catch (StoreUnavailableException failure) {
			return this.responses.write(Reply.error(ErrorCodes.UNAVAILABLE), request, response);
		}
	}

	private Reply.View view(String provider, Authentication principal, HttpServletRequest request) {
		if (principal instanceof AnonymousAuthenticationToken) {
			// A restricted session is anonymous outside its paths, and would stay so.
			boolean signedOut = RequestSession.of(request).map(RequestSession::session).isEmpty();
			return signedOut ? connectPage(provider, false, request) : Reply.error(ErrorCodes.FORBIDDEN);
		}
		TokenOwner owner = this.owners.resolve(principal).orElse(null);
		if (owner == null) {
			return Reply.error(ErrorCodes.FORBIDDEN);
		}
		boolean link = !owner.signedInWith(provider);
		if (link && !this.completion.canLink()) {
			logger
				.warn(("A user of another provider has no tokens for '%s', and signing in there would switch accounts. "
						+ "Declare a SignInHandler that links accounts by SignIn.startedBy()")
					.formatted(provider));
			return Reply.error(ErrorCodes.FORBIDDEN);
		}
		return connectPage(provider, link, request);
	}

	/** Only a POST links an account, whereas a GET signs in again. */
	private Reply.View connectPage(String provider, boolean link, HttpServletRequest request) {
		String action = this.site.route("/" + provider + "/authorize");
		Optional<String> target = this.errors.currentPagePath(request)
			.filter((path) -> ErrorResponseWriter.wantsPage(request));
		Reply.View page = new Reply.View("connect", HttpServletResponse.SC_FORBIDDEN,
				Map.of("error", ERROR, "provider", provider, "action", action, "purpose", link ? "linking" : "sign-in",
						"displayName", this.providers.find(provider).map(Provider::displayName).orElse(provider)));
		page = target.isPresent() ? page.with("redirectTo", target.get()) : page;
		return link ? page : page.with("retry", Urls.withQuery(action, RedirectTargets.PARAMETER, target.orElse(null)));
	}

	@Override
	public int getOrder() {
		return Ordered.HIGHEST_PRECEDENCE;
	}

}
