package dev.authstarter.browser;

import com.google.gson.JsonParser;
import com.microsoft.playwright.CDPSession;
import com.microsoft.playwright.Page;

/** Chromium's virtual passkey authenticator, which verifies the user at once. */
public final class VirtualAuthenticator {

	private VirtualAuthenticator() {
	}

	public static void addTo(Page page) {
		CDPSession devTools = page.context().newCDPSession(page);
		devTools.send("WebAuthn.enable");
		devTools.send("WebAuthn.addVirtualAuthenticator", JsonParser.parseString("""
				{"options": {"protocol": "ctap2", "transport": "internal", "hasResidentKey": true,
				"hasUserVerification": true, "isUserVerified": true}}""").getAsJsonObject());
	}

}
