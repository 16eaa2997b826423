package dev.authstarter.impersonation.internal;

import java.io.IOException;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ProblemResponses;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.security.CorsPolicy;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** The page that offers the way back to the actor's own session, and its JSON. */
record ImpersonationResponses(Site site, ReplyWriter writer, LocaleNegotiator locales, CorsPolicy cors,
		ErrorResponseWriter errors) {

	static final String READ_ONLY = "impersonation_read_only";

	static final String ENDED = "impersonation_ended";

	static final String STOP_PATH = "/impersonation/stop";

	/**
	 * @param active whether the impersonation can still be continued
	 */
	Reply.View page(boolean active) {
		return Reply.page("impersonation").with("action", this.site.route(STOP_PATH)).with("active", active);
	}

	Reply refusal(boolean active, HttpServletRequest request) {
		String code = active ? READ_ONLY : ENDED;
		if (!ErrorResponseWriter.wantsPage(request)) {
			String detail = active ? "An impersonation is read-only." : "The impersonation has ended.";
			return new Reply.Entity(ResponseEntity.status(HttpStatus.FORBIDDEN)
				.contentType(MediaType.APPLICATION_PROBLEM_JSON)
				.body(ProblemResponses.json(403, code, detail, Map.of("stop", this.site.route(STOP_PATH)))));
		}
		Reply.View page = new Reply.View("impersonation", 403, page(active).model()).with("error", code);
		// The page that posted the form is one that the impersonation may see.
		return this.errors.currentPagePath(request)
			.filter((path) -> Requests.isUnsafe(request))
			.filter((path) -> !path.startsWith(this.site.prefix() + this.site.basePath() + "/"))
			.map((path) -> page.with("backUrl", this.site.origin() + path))
			.orElse(page);
	}

	/** Refuses a request to the application. */
	void writeRefusal(HttpServletRequest request, HttpServletResponse response) throws IOException {
		if (!response.isCommitted()) {
			ErrorResponseWriter.discardBody(response);
			this.cors.addToError(request, response);
			this.writer.write(refusal(true, request),
					new RouteRequest(request, response, this.locales.resolve(request), false));
		}
	}

}
