package dev.authstarter.autoconfigure.internal.settings;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.web.internal.page.PageRenderer;

import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.ui}.
 *
 * @param pages URLs of the application's own pages, by the name of the built-in page that
 * each replaces.
 * @param languages Built-in languages of pages, errors and mail, such as "en, de, ja", or
 * "all". The first is for visitors who read none of them. Unset, only English is.
 */
public record UiProperties(@DefaultValue @NestedConfigurationProperty ThemeProperties theme,
		@DefaultValue Map<String, String> pages, @DefaultValue List<String> languages) {

	public Map<String, String> checkedPages() {
		this.pages.forEach((name, url) -> {
			Settings.require(PageRenderer.REPLACEABLE.contains(name), "auth.ui.pages.%s names no page.".formatted(name),
					"The pages are " + String.join(", ", new TreeSet<>(PageRenderer.REPLACEABLE)) + ".");
			Settings.require(url.matches("/(?!/)\\S*") || Origin.of(url).isPresent(),
					"auth.ui.pages.%s is neither a path nor an http(s) URL.".formatted(name),
					"Use a form such as /sign-in or https://app.example.com/sign-in.");
		});
		return this.pages;
	}

	/**
	 * The paths of the application's own sign-in pages. They must be public, or each
	 * would redirect to sign in.
	 */
	public List<String> localPaths(Site site) {
		return checkedPages().entrySet()
			.stream()
			.filter((page) -> !page.getKey().equals("account"))
			.map(Map.Entry::getValue)
			.map((url) -> url.startsWith(site.url("/")) ? url.substring(site.url("").length()) : url)
			.filter((url) -> url.startsWith("/"))
			.map((url) -> url.replaceFirst("[?#].*", ""))
			.toList();
	}

}
