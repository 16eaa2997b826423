package dev.authstarter.authorizedclient.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;

import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.ProblemResponses;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.security.ErrorResponseWriter;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.web.servlet.HandlerExceptionResolver;
import org.springframework.web.servlet.ModelAndView;

/** Answers a controller's request whose tokens are missing or could not be refreshed. */
final class AuthorizedClientResponses {

	private final ReplyWriter writer;

	private final LocaleNegotiator locales;

	AuthorizedClientResponses(ReplyWriter writer, LocaleNegotiator locales) {
		this.writer = writer;
		this.locales = locales;
	}

	/** The resolver has no order, so the application's own handlers take precedence. */
	HandlerExceptionResolver forFailedRefreshes() {
		return (request, response, handler,
				ex) -> (NestedExceptionUtils.getMostSpecificCause(ex) instanceof RefreshFailedException)
						? write(Reply.error(ErrorCodes.PROVIDER_ERROR), request, response) : null;
	}

	@Nullable ModelAndView write(Reply.View view, HttpServletRequest request, HttpServletResponse response) {
		if (response.isCommitted()) {
			return null;
		}
		ErrorResponseWriter.discardBody(response);
		try {
			this.writer.write(ErrorResponseWriter.wantsPage(request) ? view : problem(view),
					new RouteRequest(request, response, this.locales.resolve(request), false));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		return new ModelAndView();
	}

	private static Reply problem(Reply.View view) {
		String code = String.valueOf(view.model().get("error"));
		String detail = switch (code) {
			case ErrorCodes.FORBIDDEN -> "Access is denied for this session.";
			case ErrorCodes.PROVIDER_ERROR -> "The provider's tokens could not be refreshed. Try again shortly.";
			case ErrorCodes.UNAVAILABLE -> "Sessions cannot be checked right now. Try again shortly.";
			default -> "The user must connect the provider first.";
		};
		Map<String, Object> members = new TreeMap<>(view.model());
		members.keySet().retainAll(Set.of("provider", "retry"));
		return new Reply.Entity(ResponseEntity.status(view.status())
			.contentType(MediaType.APPLICATION_PROBLEM_JSON)
			.body(ProblemResponses.json(view.status(), code, detail, members)));
	}

}
