package dev.authstarter.console.internal;

import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;

/** The console's URLs, for redirects and templates. */
public final class ConsoleUrls {

	static final String SEARCH = "/console";

	static final String ACCOUNT = "/console/account";

	static final String ACTIVITY = "/console/activity";

	private final Site site;

	ConsoleUrls(Site site) {
		this.site = site;
	}

	public String search() {
		return this.site.route(SEARCH);
	}

	public String activity() {
		return this.site.route(ACTIVITY);
	}

	public String submit() {
		return this.site.route(ACCOUNT);
	}

	/** A subject can hold any character, so it is never a part of the path. */
	public String account(String subject) {
		return Urls.withQuery(submit(), "subject", subject);
	}

	public String confirm(String subject, String action) {
		return Urls.withQuery(account(subject), "action", action);
	}

}
