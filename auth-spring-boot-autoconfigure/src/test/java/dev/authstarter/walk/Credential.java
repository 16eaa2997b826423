package dev.authstarter.walk;

import java.time.Instant;

import static org.assertj.core.api.Assertions.assertThat;

/** Anything that lets its holder in as somebody, and the time for which it does. */
class Credential {

	final Kind kind;

	/** The one in which the person signed in. */
	final Browser browser;

	AuthenticationEvidence authenticationEvidence;

	/** The cookie's value, or the access token. */
	String secret;

	/** Whether it may lack a second factor that the person has. */
	boolean excused;

	/** Whether it gave way to a new sign-in, rather than being revoked. */
	boolean replaced;

	/** Whether the server has been asked about it since it last changed. */
	boolean checked;

	private Expectation unrevoked = Expectation.YES;

	private String history = "";

	private Instant earliestEnd;

	private Instant latestEnd;

	Credential(Kind kind, Browser browser, AuthenticationEvidence authenticationEvidence) {
		this.kind = kind;
		this.browser = browser;
		this.authenticationEvidence = authenticationEvidence;
	}

	Person person() {
		return this.authenticationEvidence.person();
	}

	void lastsUntil(Instant earliest, Instant latest) {
		this.earliestEnd = earliest;
		this.latestEnd = latest;
	}

	Expectation alive(Instant now) {
		return this.unrevoked.and(Expectation.lasts(now, this.earliestEnd, this.latestEnd));
	}

	boolean isRevoked() {
		return this.unrevoked == Expectation.NO;
	}

	void end(Expectation surely, String cause) {
		if (surely.possible() && !isRevoked()) {
			this.unrevoked = this.unrevoked.and(surely.not());
			this.history += ((surely == Expectation.YES) ? ", ended by " : ", perhaps ended by ") + cause;
			this.checked = false;
		}
	}

	/** Holds what the server says against the model, which then has no more doubt. */
	void observe(boolean works, Instant now) {
		assertThat(alive(now).admits(works)).withFailMessage(() -> this + (works ? " still works" : " does not work"))
			.isTrue();
		this.unrevoked = Expectation.of(works);
	}

	String what() {
		return (this.kind == Kind.COOKIE) ? "session" : "remembered sign-in";
	}

	@Override
	public String toString() {
		return "%s's %s from %s%s".formatted(person(), what(), this.browser, this.history);
	}

	enum Kind {

		COOKIE, REMEMBERED, CLIENT, DEVICE

	}

}
