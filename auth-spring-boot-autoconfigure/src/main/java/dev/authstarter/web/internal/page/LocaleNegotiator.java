package dev.authstarter.web.internal.page;

import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;

import org.springframework.http.HttpHeaders;

/**
 * Resolves a request's locale: the choice of the application's {@code LocaleResolver} if
 * it is supported, else the best match for {@code Accept-Language}.
 */
public final class LocaleNegotiator {

	private static final int MAX_RANGES = 50;

	private final PageMessages pageMessages;

	private final Function<HttpServletRequest, Locale> resolver;

	public LocaleNegotiator(PageMessages pageMessages, Function<HttpServletRequest, Locale> resolver) {
		this.pageMessages = pageMessages;
		this.resolver = resolver;
	}

	public Locale resolve(HttpServletRequest request) {
		if (!this.pageMessages.languages().isConfigured()) {
			return this.resolver.apply(request);
		}
		RouteRequest.setSupportedLanguages(this.pageMessages::firstSupported, request);
		Locale best = this.pageMessages.firstSupported(accepted(request))
			.orElse(this.pageMessages.languages().defaultLocale());
		// A resolver without a choice of its own falls back to the request's locale,
		// which would be the browser's first even if it is unsupported, or the JVM's.
		Locale chosen = this.resolver.apply(new HttpServletRequestWrapper(request) {

			@Override
			public Locale getLocale() {
				return best;
			}

		});
		return this.pageMessages.supports(chosen) ? chosen : best;
	}

	private static List<String> accepted(HttpServletRequest request) {
		return Collections.list(request.getHeaders(HttpHeaders.ACCEPT_LANGUAGE))
			.stream()
			.flatMap((header) -> Arrays.stream(header.split(",", -1)))
			.limit(MAX_RANGES)
			.flatMap(LocaleNegotiator::range)
			.filter((range) -> range.getWeight() > 0)
			.sorted(Comparator.comparingDouble(Locale.LanguageRange::getWeight).reversed())
			.map(Locale.LanguageRange::getRange)
			.toList();
	}

	/**
	 * Parses one range at a time, so that a malformed one does not invalidate the others.
	 */
	private static Stream<Locale.LanguageRange> range(String text) {
		try {
			return Locale.LanguageRange.parse(text.strip().replace('_', '-')).stream().limit(1);
		}
		catch (IllegalArgumentException | IndexOutOfBoundsException ex) {
			// The JDK throws the latter for a range that is only hyphens.
			return Stream.empty();
		}
	}

}
