package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.support.Answer;

import static org.assertj.core.api.Assertions.assertThat;

/** Holds each answer in a sign-in against what is due, and tells the model its result. */
final class Arrivals {

	private static final Duration REMEMBERED = Duration.ofDays(14);

	private static final Duration CODE = Duration.ofSeconds(60);

	private final Scene scene;

	private final Model model;

	private final TokenMoves tokens;

	Arrivals(Scene scene, TokenMoves tokens) {
		this.scene = scene;
		this.model = scene.model;
		this.tokens = tokens;
	}

	/**
	 * Gives the right answer to the tab's page.
	 * @param proof what has been proven if it is accepted
	 * @param also stops that are allowed beside those that are due
	 * @return whether it was accepted
	 */
	boolean press(Tab tab, String what, Proof proof, Supplier<Answer> request, Stop... also) {
		String sessionBefore = tab.browser.sessionId();
		Optional<Answer> answer = this.scene.send(tab + ": " + tab.person + " " + what, request);
		if (answer.isEmpty()) {
			interrupt(tab);
			return false;
		}
		return arrive(tab, proof, answer.get(), stop(tab, answer.get(), sessionBefore), also);
	}

	/** Gives an answer that must take the tab no further. */
	void pressInVain(Tab tab, String what, Supplier<Answer> request, Seen success) {
		String sessionBefore = tab.browser.sessionId();
		tab.touched = this.scene.now();
		this.scene.send(tab + ": " + tab.person + " " + what, request).ifPresent((answer) -> {
			assertThat(stop(tab, answer, sessionBefore)).as("where %s stops", tab).isEqualTo(Stop.REFUSED);
			this.scene.saw(success);
		});
	}

	Stop stop(Tab tab, Answer answer, String sessionBefore) {
		Stop stop = Stop.of(answer, !List.of("", sessionBefore).contains(tab.browser.sessionId()));
		this.scene.journal.add("    " + stop);
		return stop;
	}

	boolean arrive(Tab tab, Proof proof, Answer answer, Stop stop, Stop... also) {
		Instant now = this.scene.now();
		Truth goesOn = tab.goesOn(now);
		Set<Stop> allowed = EnumSet.noneOf(Stop.class);
		if (goesOn.possible()) {
			allowed.addAll(Dues.after(tab, proof, now));
			allowed.addAll(List.of(also));
		}
		if (goesOn != Truth.YES) {
			allowed.addAll(List.of(Stop.REFUSED, Stop.CHOOSER, Stop.FORM));
		}
		assertThat(stop).as("where %s stops", tab).isIn(allowed);
		if (List.of(Stop.REFUSED, Stop.CHOOSER, Stop.FORM).contains(stop)) {
			this.model.tabs.remove(tab);
			if (goesOn == Truth.NO) {
				this.scene.saw(Seen.RESUMED_TOO_LATE);
			}
			return false;
		}
		Stop from = tab.stop;
		tab.proof = proof;
		tab.stop = stop;
		tab.page = answer;
		tab.touched = now;
		if (tab.newPassword != null && stop != Stop.FACTOR) {
			reset(tab);
		}
		if (stop == Stop.DONE) {
			admit(tab, from == Stop.CONSENT);
		}
		return true;
	}

	/** A 503 hands nothing out, but whatever the step would end may have ended. */
	void interrupt(Tab tab) {
		tab.shaken = true;
		tab.touched = this.scene.now();
		tab.spoil(Truth.MAYBE);
		makeRoom(tab, Truth.MAYBE);
		if (tab.passedGate) {
			doubtRemembered(tab);
			mayLoseRemembered(tab.browser);
		}
		mayLoseRememberedToItsBasis(tab);
		if (tab.newPassword != null && this.scene.storedPassword(tab.person).equals(tab.newPassword)) {
			reset(tab);
			this.model.tabs.remove(tab);
		}
		else if (tab.newPassword != null) {
			this.model.revokeAll(tab.person, tab, Truth.MAYBE);
		}

		this.scene.outwaitCaches();
	}

	private void reset(Tab tab) {
		tab.person.oldPasswords.add(tab.person.password);
		tab.person.password = tab.newPassword;
		tab.newPassword = null;
		this.model.revokeAll(tab.person, tab, Truth.YES);
	}

	private void makeRoom(Tab tab, Truth surely) {
		if (tab.way != null) {
			this.model.takeOver(tab, surely);
		}
		Stream.of((tab.client == null) ? tab.browser.session : null, (tab.way != null) ? tab.browser.remembered : null)
			.filter((old) -> old != null && !old.isRevoked())
			.forEach((old) -> {
				old.replaced = true;
				old.end(surely, "a new sign-in");
			});
	}

	/** The manual leaves open whether a factor that is passed later is remembered. */
	private void doubtRemembered(Tab tab) {
		Pass remembered = tab.browser.remembered;
		if (tab.way == null && remembered != null && remembered.person() == tab.person) {
			remembered.proof = remembered.proof
				.either(remembered.proof.until(this.scene.now()).withSecondFactor(Truth.YES, Truth.MAYBE));
			remembered.lastsUntil(remembered.proof.began().plus(REMEMBERED), remembered.proof.ended().plus(REMEMBERED));
		}
	}

	/** The remembered sign-in also gains the factor of a session that a tab rests on. */
	void mayLoseRememberedToItsBasis(Tab tab) {
		if (restsOnSessionWithFactor(tab)) {
			mayLoseRemembered(tab.browser);
		}
	}

	private static boolean restsOnSessionWithFactor(Tab tab) {
		return tab.basis.stream()
			.anyMatch((pass) -> pass.kind == Pass.Kind.COOKIE && pass.proof.twoFactors().possible());
	}

	/** A factor gives it a new cookie, which a failure may keep from the browser. */
	private void mayLoseRemembered(Browser browser) {
		if (browser.remembered != null && !browser.remembered.isRevoked()) {
			browser.remembered.replaced = true;
			browser.remembered.end(Truth.MAYBE, "a failure to remember the factor");
		}
	}

	private void admit(Tab tab, boolean asked) {
		Instant now = this.scene.now();
		Browser browser = tab.browser;
		boolean trusted = browser.isTrustedBy(tab.person, now).possible();
		this.model.tabs.remove(tab);
		makeRoom(tab, Truth.YES);
		if (tab.way != null || tab.passedGate) {
			tab.proof = tab.proof.until(now);
		}
		if (tab.way != null) {
			browser.remembered = new Pass(Pass.Kind.REMEMBERED, browser, tab.proof);
			browser.remembered.lastsUntil(tab.proof.began().plus(REMEMBERED), now.plus(REMEMBERED));
			this.model.passes.add(browser.remembered);
		}
		if (tab.passedGate || restsOnSessionWithFactor(tab)) {
			doubtRemembered(tab);
		}
		if (tab.isStepUp() && this.scene.sabotaged) {
			mayLoseRemembered(browser);
		}
		// A reset forgets every trusted browser.
		if (tab.trustsBrowser && tab.way != Way.RESET && !tab.shaken) {
			browser.trust(tab.proof, Truth.YES);
		}
		Pass pass = (tab.client == null) ? cookieSession(tab) : grant(tab);
		pass.excused = trusted;
		this.model.passes.add(pass);
		count(tab, asked);
		if (pass instanceof Grant grant && this.scene.chance(80)) {
			this.tokens.redeem(grant);
		}
	}

	private Pass cookieSession(Tab tab) {
		tab.browser.session = new Pass(Pass.Kind.COOKIE, tab.browser, tab.proof);
		Checks.noteUse(tab.browser.session, this.scene.now());
		return tab.browser.session;
	}

	private Grant grant(Tab tab) {
		if (tab.client.thirdParty()) {
			tab.person.consents.put(List.of(tab.client.id(), tab.resource), Truth.YES);
		}
		return tab.client.device() ? new Grant(tab, tab.deviceCodes.get("device_code").asString(), tab.deviceCodeEnds())
				: new Grant(tab, Answer.query(tab.page.location()).get("code"), this.scene.now().plus(CODE));
	}

	private void count(Tab tab, boolean asked) {
		Client client = tab.client;
		this.scene.saw((tab.way != null) ? tab.way.success : tab.isStepUp() ? Seen.STEP_UP : Seen.REMEMBERED_SIGN_IN);
		this.scene.saw((client == null) ? Seen.SITE
				: client.device() ? Seen.DEVICE : client.thirdParty() ? Seen.THIRD_PARTY : Seen.OWN_CLIENT);
		if (client != null && client.thirdParty()) {
			this.scene.saw(asked ? Seen.CONSENT_GIVEN : Seen.CONSENT_REMEMBERED);
		}
		if (tab.person.hasSecondFactor() && tab.proof.twoFactors() == Truth.NO) {
			this.scene.saw(Seen.TRUSTED_BROWSER);
		}
	}

}
