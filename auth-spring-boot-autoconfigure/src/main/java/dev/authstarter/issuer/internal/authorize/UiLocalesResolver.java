package dev.authstarter.issuer.internal.authorize;

import java.util.List;
import java.util.Locale;
import java.util.Optional;

import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.web.internal.page.PageMessages;

/** Chooses among the languages in {@code ui_locales}. */
public final class UiLocalesResolver {

	private final PageMessages pageMessages;

	public UiLocalesResolver(PageMessages pageMessages) {
		this.pageMessages = pageMessages;
	}

	/**
	 * The first that the pages can be shown in. Empty leaves the choice to the browser.
	 */
	public Optional<String> resolve(OAuthParameters parameters) {
		return this.pageMessages.firstSupported(List.copyOf(parameters.spaceDelimited("ui_locales")))
			.map(Locale::toLanguageTag);
	}

}
