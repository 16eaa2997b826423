package dev.authstarter.provider.oauth2.internal;

import java.util.List;

import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.handler.ProviderRequestHandler;
import dev.authstarter.signin.internal.remote.ClaimPaths;

/** The dialects that only adjust or check the identity. */
final class OAuth2Dialects {

	static final String SLACK_TEAM = "https://slack.com/team_id";

	private OAuth2Dialects() {
	}

	/**
	 * Allows only accounts with this value in a claim. The matching authorization
	 * parameter is only a hint, which a user can remove.
	 */
	static OAuth2Dialect requiring(String claim, String value, String property) {
		return (identity, context) -> {
			if (ClaimPaths.text(identity.claims(), claim).filter(value::equalsIgnoreCase).isEmpty()) {
				throw new SignInException(ErrorCodes.NOT_ALLOWED,
						"The claim %s does not match %s".formatted(claim, property));
			}
			return identity;
		};
	}

	/** Discord's profile has the avatar's hash instead of its URL. */
	static Identity discord(Identity identity, OAuth2Dialect.CallbackContext context) {
		String path = ClaimPaths.text(identity.claims(), "id").orElse("") + "/"
				+ ClaimPaths.text(identity.claims(), "avatar").orElse("");
		return (identity.picture().isEmpty() && path.matches("\\w+/\\w+"))
				? identity.toBuilder().picture("https://cdn.discordapp.com/avatars/" + path + ".png").build()
				: identity;
	}

	/**
	 * Facebook appends "#_=_" to the callback, which must not reach a front end's router.
	 */
	static Identity facebook(Identity identity, OAuth2Dialect.CallbackContext context) {
		context.flow().put(ProviderRequestHandler.STRAY_FRAGMENT, "1");
		return identity;
	}

	/**
	 * Google is authoritative only for the mailboxes that it hosts: Gmail, and Workspace
	 * accounts, which have the claim {@code hd}. Any other address was verified when it
	 * was added to the account, and stays {@code email_verified} after it has changed
	 * owners.
	 */
	static Identity google(Identity identity) {
		boolean hosted = ClaimPaths.text(identity.claims(), "hd").isPresent() || identity.email()
			.flatMap(Address::email)
			.filter((email) -> email.isIn(List.of("gmail.com", "googlemail.com")))
			.isPresent();
		return hosted ? identity : identity.toBuilder().provenEmail(null).build();
	}

	/**
	 * Prefixes the subject, for providers whose ids are unique only within an
	 * organization.
	 */
	static Identity qualify(String organization, Identity identity) {
		return Identity.withSubject(organization + ":" + identity.subject())
			.provenEmail(identity.email().orElse(null))
			.name(identity.name().orElse(null))
			.picture(identity.picture().orElse(null))
			.claims(identity.claims())
			.tokens(identity.tokens())
			.build();
	}

}
