package dev.authstarter.provider.oauth2.internal;

import java.util.List;
import java.util.Locale;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

/**
 * Google is authoritative only for the mailboxes that it hosts: Gmail, and Workspace
 * accounts, which have the claim {@code hd}. Any other address was verified when it was
 * added to the account, and stays {@code email_verified} after it has changed owners.
 */
final class GoogleAccounts {

	static final String ISSUER = "https://accounts.google.com";

	private static final List<String> GMAIL = List.of("gmail.com", "googlemail.com");

	private GoogleAccounts() {
	}

	static boolean isGoogleUrl(@Nullable String url) {
		return url != null && (url + "/").toLowerCase(Locale.ROOT).startsWith(ISSUER + "/");
	}

	static Identity withAuthoritativeEmailOnly(Identity identity) {
		boolean hosted = ClaimPaths.text(identity.claims(), "hd").isPresent()
				|| identity.email().flatMap(Address::email).filter((email) -> email.isIn(GMAIL)).isPresent();
		return hosted ? identity : identity.toBuilder().provenEmail(null).build();
	}

}
