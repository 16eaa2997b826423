package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import tools.jackson.databind.JsonNode;

/** A client's session, from the moment at which the person let it in. */
final class Grant extends Credential {

	static final Duration ACCESS = Duration.ofHours(1);

	private static final Duration REFRESH = Duration.ofDays(365);

	final Client client;

	/** The only path at which a third party's token is good. */
	final String resource;

	/** The authorization code, or the device's. */
	final String code;

	final Instant codeEnds;

	String refreshToken;

	String spentRefreshToken;

	String idToken;

	Instant refreshedAt;

	Instant accessEnds;

	Grant(Tab tab, String code, Instant codeEnds) {
		super(tab.client.device() ? Kind.DEVICE : Kind.CLIENT, tab.browser, tab.authenticationEvidence);
		this.client = tab.client;
		this.resource = tab.resource;
		this.code = code;
		this.codeEnds = codeEnds;
		lastsUntil(codeEnds, codeEnds);
	}

	/** For how long a spent refresh token gets the same answer again. */
	Duration reuse() {
		return this.client.thirdParty() ? Duration.ofHours(1) : Duration.ofSeconds(60);
	}

	boolean isPaid() {
		return this.refreshToken != null;
	}

	Answer redeem(TestApp node) {
		return this.client.device() ? this.client.at(node)
			.post("/auth/token", "grant_type", "urn:ietf:params:oauth:grant-type:device_code", "device_code", this.code)
				: this.client.at(node).exchange(this.code);
	}

	void take(JsonNode tokens, Instant now) {
		this.spentRefreshToken = this.refreshToken;
		this.refreshToken = OAuthApp.refreshToken(tokens);
		this.secret = OAuthApp.access(tokens);
		this.idToken = tokens.path("id_token").asString(this.idToken);
		this.refreshedAt = now;
		this.accessEnds = now.plus(ACCESS);
		this.checked = false;
		lastsUntil(now.plus(REFRESH), now.plus(REFRESH));
	}

	@Override
	String what() {
		return (isPaid() ? "session at " : "code for ") + this.client;
	}

}
