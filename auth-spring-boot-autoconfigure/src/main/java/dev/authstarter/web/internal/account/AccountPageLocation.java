package dev.authstarter.web.internal.account;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;

/**
 * Where the account page is.
 *
 * @param path its path within the application
 */
public record AccountPageLocation(Site site, String path) {

	/** The URL of the page that precedes an action. */
	public String urlOf(String action) {
		return Urls.withQuery(this.site.url(this.path), "action", action);
	}

}
