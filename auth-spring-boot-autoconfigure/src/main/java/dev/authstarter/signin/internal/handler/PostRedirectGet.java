package dev.authstarter.signin.internal.handler;

import java.util.Map;
import java.util.Objects;
import java.util.Set;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.flow.FlowParameters;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.signin.internal.flow.ReloadDetector;
import dev.authstarter.signin.internal.flow.StoredReply;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Redirects a browser after a form, so that Back and reload do not post it again. The
 * page's model travels in the URL, encrypted. Other clients get the page directly.
 */
final class PostRedirectGet {

	private static final String PURPOSE = "shown page";

	/**
	 * Pages that redirect or submit at once, and are not kept in the browser's history.
	 */
	private static final Set<String> INTERSTITIAL_PAGES = Set.of("repost", "continue");

	/** With the flow's cookie, it must fit in a proxy's 4 KB buffer for headers. */
	private static final int MAX_URL_LENGTH = 1500;

	private static final String CODES = "recoveryCodes";

	/**
	 * The flow value that tells whether the page of recovery codes has been opened or
	 * left.
	 */
	private static final String CODES_PAGE = "#codes";

	private static final String OPEN = "open";

	private static final String LEFT = "left";

	private final Sealer sealer;

	PostRedirectGet(Sealer sealer) {
		this.sealer = sealer;
	}

	/**
	 * A redirect to the page, or the reply itself where a redirect is not needed or too
	 * long.
	 * @param flow the flow that the page needs in order to be shown again
	 */
	Reply behindRedirect(Reply reply, String route, @Nullable FlowState flow, HttpServletRequest request) {
		if (!(reply instanceof Reply.View view) || INTERSTITIAL_PAGES.contains(view.name())
				|| !Requests.isBrowserNavigation(request)) {
			return reply;
		}
		String id = (flow != null) ? flow.id() : null;
		return StoredReply.of(view)
			.map((kept) -> this.sealer.seal(PURPOSE, new Shown(id, kept)))
			.map((sealed) -> Urls.withQuery(Urls.withQuery(route, "flow", id), FlowParameters.PAGE, sealed))
			.filter((url) -> url.length() <= MAX_URL_LENGTH)
			.map((url) -> withTarget(url, flow))
			.<Reply>map(Reply.Redirect::new)
			.orElse(reply);
	}

	/** Adds where to go if this page is opened after its flow has ended. */
	private static String withTarget(String url, @Nullable FlowState flow) {
		String longer = Urls.withQuery(url, RedirectTargets.PARAMETER,
				(flow != null) ? flow.request().redirectTo() : null);
		return (longer.length() <= MAX_URL_LENGTH) ? longer : url;
	}

	/**
	 * Called for each request at a step, so that Back does not show the recovery codes
	 * again.
	 */
	static void noteProgress(Reply reply, ActiveFlow flow) {
		if (reply instanceof Reply.View view && view.model().containsKey(CODES)) {
			flow.remove(CODES_PAGE);
		}
		else if (flow.posted()) {
			flow.put(CODES_PAGE, LEFT);
		}
	}

	static boolean isAskedFor(HttpServletRequest request) {
		return !Requests.isPost(request) && request.getParameter(FlowParameters.PAGE) != null;
	}

	Reply show(HttpServletRequest request, FlowCookies.Jar jar, Site site) {
		Shown shown = this.sealer.open(PURPOSE, request.getParameter(FlowParameters.PAGE), Shown.class)
			.orElseThrow(FlowSelector::missing);
		if (shown.flow() != null) {
			FlowState flow = jar.named(shown.flow()).orElseThrow(FlowSelector::missing);
			flow.chooseLanguage(request);
			jar.refuseExpired(flow);
			Map<String, Object> model = Objects.requireNonNullElse(shown.page().model(), Map.of());
			if (model.containsKey(CODES) && !mayShowCodes(flow, jar, request)) {
				return new Reply.Redirect(flow.stepUrl(site).orElseThrow(FlowSelector::missing));
			}
		}
		return shown.page().toReply();
	}

	private static boolean mayShowCodes(FlowState flow, FlowCookies.Jar jar, HttpServletRequest request) {
		String seen = flow.providerState().values().get(CODES_PAGE);
		boolean may = seen == null || (seen.equals(OPEN) && ReloadDetector.isReload(request));
		jar.save(flow.with(flow.providerState().with(CODES_PAGE, may ? OPEN : LEFT)));
		return may;
	}

	private record Shown(@Nullable String flow, StoredReply page) {
	}

}
