package dev.authstarter.issuer.internal;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

import dev.authstarter.web.internal.page.PageMessages;

/** Chooses a language from the {@code ui_locales} parameter. */
public final class UiLocalesResolver {

	private final PageMessages pageMessages;

	public UiLocalesResolver(PageMessages pageMessages) {
		this.pageMessages = pageMessages;
	}

	/**
	 * Returns the first supported language. If there is none, {@code Accept-Language}
	 * decides.
	 */
	public Optional<String> resolve(OAuthParameters parameters) {
		return this.pageMessages.firstSupported(List.copyOf(parameters.spaceDelimited("ui_locales")))
			.map(Locale::toLanguageTag);
	}

}
