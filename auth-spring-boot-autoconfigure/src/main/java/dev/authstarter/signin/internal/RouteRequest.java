package dev.authstarter.signin.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

/**
 * A request to an auth route.
 *
 * @param foreign whether the CSRF check found it to be cross-site
 */
public record RouteRequest(HttpServletRequest request, HttpServletResponse response, Locale locale, boolean foreign) {

	private static final String LANGUAGE = RouteRequest.class.getName() + ".language";

	/** Sets the languages that {@code ui_locales} can choose from in this request. */
	public static void setSupportedLanguages(SupportedLanguages languages, HttpServletRequest request) {
		request.setAttribute(SupportedLanguages.class.getName(), languages);
	}

	public static void applyUiLocales(@Nullable String uiLocales, HttpServletRequest request) {
		if (uiLocales != null
				&& request.getAttribute(SupportedLanguages.class.getName()) instanceof SupportedLanguages languages) {
			languages.firstOf(List.of(uiLocales.split(" ", -1)))
				.ifPresent((chosen) -> request.setAttribute(LANGUAGE, chosen));
		}
	}

	/**
	 * For the rest of this request, a client's choice of language wins over the
	 * browser's.
	 */
	public static void applyLanguage(@Nullable String languageTag, HttpServletRequest request) {
		if (languageTag != null) {
			request.setAttribute(LANGUAGE, Locale.forLanguageTag(languageTag));
		}
	}

	@Override
	public Locale locale() {
		return (this.request.getAttribute(LANGUAGE) instanceof Locale chosen) ? chosen : this.locale;
	}

	public interface SupportedLanguages {

		Optional<Locale> firstOf(List<String> tags);

	}

}
