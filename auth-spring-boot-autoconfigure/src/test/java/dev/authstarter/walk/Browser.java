package dev.authstarter.walk;

import java.net.HttpCookie;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

/** A jar of cookies, and what the model thinks is in it. Any person may sit at any. */
final class Browser {

	static final String SESSION_COOKIE = "auth-token";

	static final String REMEMBERED_COOKIE = "auth-sso";

	private static final Duration TRUSTED_FOR = Duration.ofDays(30);

	final Visitor visitor;

	/** The latest of each, which may have ended. Null before the first. */
	Credential session;

	Credential remembered;

	int flowsBegun;

	private final Map<Person, Trust> trust = new HashMap<>();

	/** By name and value. */
	private final Map<String, Instant> cookieEnds = new HashMap<>();

	private final String name;

	Browser(String name, Visitor visitor) {
		this.name = name;
		this.visitor = visitor;
	}

	/** Null if there is none. */
	String cookie(String cookieName) {
		return this.visitor.cookies().get(cookieName);
	}

	void noteCookies(Answer answer, Instant now) {
		for (String header : answer.setCookies()) {
			HttpCookie cookie = HttpCookie.parse(header).get(0);
			if (cookie.getMaxAge() > 0) {
				this.cookieEnds.put(cookie.getName() + "=" + cookie.getValue(), now.plusSeconds(cookie.getMaxAge()));
			}
		}
	}

	/** A {@link Visitor} by itself keeps a cookie for ever. */
	void dropExpiredCookies(Instant now) {
		this.visitor.cookies()
			.entrySet()
			.removeIf((cookie) -> now
				.isAfter(this.cookieEnds.getOrDefault(cookie.getKey() + "=" + cookie.getValue(), Instant.MAX)));
	}

	/** The id of the session that the cookie names, which a renewal keeps. */
	String sessionId() {
		String token = cookie(SESSION_COOKIE);
		return (token != null) ? OAuthApp.claims(token).get("sid").asString() : "";
	}

	/** Whether the person has chosen not to be asked for their second factor here. */
	Expectation isTrustedBy(Person person, Instant now) {
		Trust found = this.trust.get(person);
		return (found == null) ? Expectation.NO
				: found.given()
					.and(Expectation.lasts(now, found.proof().began().plus(TRUSTED_FOR),
							found.proof().ended().plus(TRUSTED_FOR)));
	}

	/** The manual does not promise that a browser keeps this for several people. */
	void trust(AuthenticationEvidence authenticationEvidence, Expectation given) {
		List.copyOf(this.trust.keySet()).forEach((other) -> distrust(other, Expectation.MAYBE));
		this.trust.put(authenticationEvidence.person(), new Trust(given, authenticationEvidence));
	}

	void distrust(Person person, Expectation surely) {
		this.trust.computeIfPresent(person, (same, old) -> new Trust(old.given().and(surely.not()), old.proof()));
	}

	@Override
	public String toString() {
		return this.name;
	}

	private record Trust(Expectation given, AuthenticationEvidence proof) {
	}

}
