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
	final List<Pass> basis = new ArrayList<>();

	Browser browser;

	int flowNumber;

	String resource = "";

	JsonNode deviceCodes;

	boolean wantsTwoFactors;

	Person person;

	Way way;

	/** The request that proves the first factor. */
	Supplier<Answer> proving;

	/** Of a reset that has not taken effect yet. */
	String newPassword;

	/** Null until the first factor has been accepted. */
	Proof proof;

	boolean passedGate;

	boolean trustsBrowser;

	Stop stop = Stop.FORM;

	Answer page;

	Instant touched;

	/** Whether a step got 503, and so may or may not have been taken. */
	boolean shaken;

	private Truth unspoilt = Truth.YES;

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
		return this.way == null && this.wantsTwoFactors;
	}

	boolean isForDevice() {
		return this.client != null && this.client.device();
	}

	Instant deviceCodeEnds() {
		return this.opened.plus(Duration.ofMinutes(10));
	}

	void spoil(Truth surely) {
		this.unspoilt = this.unspoilt.and(surely.not());
	}

	/** Whether the right answer on its page takes it further. */
	Truth goesOn(Instant now) {
		Truth kept = (this.browser.flowsBegun - this.flowNumber < FLOWS_SURELY_KEPT) ? Truth.YES : Truth.MAYBE;
		return this.unspoilt.and(kept)
			.and(Truth.lasts(now, this.opened.plus(FLOW), this.touched.plus(FLOW)))
			.and(basisHolds(now))
			.and(stepLasts(now));
	}

	private Truth basisHolds(Instant now) {
		return this.basis.stream()
			.map((pass) -> (pass.isRevoked() && !pass.replaced) ? Truth.NO : pass.alive(now).or(Truth.MAYBE))
			.reduce(Truth::either)
			.orElse(Truth.YES);
	}

	private Truth stepLasts(Instant now) {
		Truth device = isForDevice() ? Truth.lasts(now, deviceCodeEnds(), deviceCodeEnds()) : Truth.YES;
		return switch (this.stop) {
			case FORM -> this.way.lasts(this.opened, now).and(device.or(Truth.MAYBE));
			case SET_UP -> this.proof.recent(now).and(device.or(Truth.MAYBE));
			case CONSENT -> device;
			default -> device.or(Truth.MAYBE);
		};
	}

	@Override
	public String toString() {
		return "%s, tab %d for %s%s".formatted(this.browser, this.number, Objects.toString(this.client, "the site"),
				this.resource);
	}

}
