package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;

import dev.authstarter.support.Answer;
import tools.jackson.databind.JsonNode;

/** A sign-in that has begun. It may be left at any page, and taken up again later. */
final class Tab {

	private static final Duration FLOW = Duration.ofMinutes(30);

	/** A browser keeps its six newest flows, or fewer if they are large. */
	private static final int FLOWS_SURELY_KEPT = 3;

	/** Null for a session at the site itself. */
	final Client client;

	final Instant opened;

	/** The session or remembered sign-in that stands in for a first factor. */
	final List<Credential> basis = new ArrayList<>();

	Browser browser;

	int flowNumber;

	String resource = "";

	JsonNode deviceCodes;

	boolean wantsTwoFactors;

	Person person;

	SignInMethod method;

	/** The request that proves the first factor. */
	Supplier<Answer> proving;

	/** Of a reset that has not taken effect yet. */
	String newPassword;

	/** Null until the first factor has been accepted. */
	AuthenticationEvidence authenticationEvidence;

	boolean passedGate;

	boolean trustsBrowser;

	SignInStage signInStage = SignInStage.FORM;

	Answer page;

	Instant touched;

	/** Whether a step got 503, and so may or may not have been taken. */
	boolean shaken;

	private Expectation unspoilt = Expectation.YES;

	private final int number;

	Tab(int number, Browser browser, Client client, Instant now) {
		this.number = number;
		this.client = client;
		this.opened = now;
		this.touched = now;
		moveTo(browser);
	}

	void moveTo(Browser next) {
		this.browser = next;
		this.flowNumber = ++next.flowsBegun;
	}

	String flow() {
		return this.page.html().select("[name=flow]").val();
	}

	boolean isStepUp() {
		return this.method == null && this.wantsTwoFactors;
	}

	boolean isForDevice() {
		return this.client != null && this.client.device();
	}

	Instant deviceCodeEnds() {
		return this.opened.plus(Duration.ofMinutes(10));
	}

	void spoil(Expectation surely) {
		this.unspoilt = this.unspoilt.and(surely.not());
	}

	/** Whether the right answer on its page takes it further. */
	Expectation goesOn(Instant now) {
		Expectation kept = (this.browser.flowsBegun - this.flowNumber < FLOWS_SURELY_KEPT) ? Expectation.YES
				: Expectation.MAYBE;
		return this.unspoilt.and(kept)
			.and(Expectation.of(!this.person.blocked))
			.and(Expectation.lasts(now, this.opened.plus(FLOW), this.touched.plus(FLOW)))
			.and(basisHolds(now))
			.and(stepLasts(now));
	}

	private Expectation basisHolds(Instant now) {
		return this.basis.stream()
			.map((credential) -> (credential.isRevoked() && !credential.replaced) ? Expectation.NO
					: credential.alive(now).or(Expectation.MAYBE))
			.reduce(Expectation::either)
			.orElse(Expectation.YES);
	}

	private Expectation stepLasts(Instant now) {
		Expectation device = isForDevice() ? Expectation.lasts(now, deviceCodeEnds(), deviceCodeEnds())
				: Expectation.YES;
		return switch (this.signInStage) {
			case FORM -> this.method.lasts(this.opened, now).and(device.or(Expectation.MAYBE));
			case SET_UP -> this.authenticationEvidence.recent(now).and(device.or(Expectation.MAYBE));
			case CONSENT -> device;
			default -> device.or(Expectation.MAYBE);
		};
	}

	@Override
	public String toString() {
		return "%s, tab %d for %s%s".formatted(this.browser, this.number, Objects.toString(this.client, "the site"),
				this.resource);
	}

}
