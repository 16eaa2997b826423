package dev.authstarter.passkey.internal;

import java.util.Set;

import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageCustomizer;

/**
 * Adds the passkey script, and the hidden form for autofill, to the pages that use them.
 */
record PasskeyPageCustomizer(String scriptUrl, String providerUrl, String rpId) implements PageCustomizer {

	private static final Set<String> AUTOFILL_PAGES = Set.of("link", "code", "password", "login");

	private static final Set<String> BUTTON_PAGES = Set.of("chooser", "reauthenticate", "passkey", "passkey-offer",
			"factor", "factor-setup", "account");

	@Override
	public void customize(PageContext page) {
		page.model().putIfAbsent("passkeyScript", this.scriptUrl);
		page.model().putIfAbsent("passkeyUrl", this.providerUrl);
		page.model().putIfAbsent("rpId", this.rpId);
		page.allow(PageContext.Directive.CONNECT, "'self'");
		if (AUTOFILL_PAGES.contains(page.name()) && Boolean.TRUE.equals(page.model().get("mayChoose"))) {
			page.addSection(PageContext.Slot.BODY_END, "passkey-autofill");
		}
		if (AUTOFILL_PAGES.contains(page.name()) || BUTTON_PAGES.contains(page.name())) {
			page.addSection(PageContext.Slot.BODY_END, "passkey-script");
		}
	}

}
