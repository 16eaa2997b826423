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
final class SignInResponseVerifier {

	private static final Duration REMEMBERED = Duration.ofDays(14);

	private static final Duration CODE = Duration.ofSeconds(60);

	private final WalkContext context;

	private final Model model;

	private final TokenMoves tokens;

	SignInResponseVerifier(WalkContext context, TokenMoves tokens) {
		this.context = context;
		this.model = context.model;
		this.tokens = tokens;
	}

	/**
	 * Gives the right answer to the tab's page.
	 * @param authenticationEvidence what has been proven if it is accepted
	 * @param also stops that are allowed beside those that are due
	 * @return whether it was accepted
	 */
	boolean press(Tab tab, String what, AuthenticationEvidence authenticationEvidence, Supplier<Answer> request,
			SignInStage... also) {
		String sessionBefore = tab.browser.sessionId();
		Optional<Answer> answer = this.context.send(tab + ": " + tab.person + " " + what, request);
		if (answer.isEmpty()) {
			interrupt(tab);
			return false;
		}
		return arrive(tab, authenticationEvidence, answer.get(), stop(tab, answer.get(), sessionBefore), also);
	}

	/** Gives an answer that must take the tab no further. */
	void pressInVain(Tab tab, String what, Supplier<Answer> request, Coverage success) {
		String sessionBefore = tab.browser.sessionId();
		tab.touched = this.context.now();
		this.context.send(tab + ": " + tab.person + " " + what, request).ifPresent((answer) -> {
			assertThat(stop(tab, answer, sessionBefore)).as("where %s stops", tab).isEqualTo(SignInStage.REFUSED);
			this.context.saw(success);
		});
	}

	SignInStage stop(Tab tab, Answer answer, String sessionBefore) {
		SignInStage signInStage = SignInStage.of(answer, !List.of("", sessionBefore).contains(tab.browser.sessionId()));
		this.context.journal.add("    " + signInStage);
		return signInStage;
	}

	boolean arrive(Tab tab, AuthenticationEvidence authenticationEvidence, Answer answer, SignInStage signInStage,
			SignInStage... also) {
		Instant now = this.context.now();
		Expectation goesOn = tab.goesOn(now);
		Set<SignInStage> allowed = EnumSet.noneOf(SignInStage.class);
		if (goesOn.possible()) {
			allowed.addAll(ExpectedSteps.after(tab, authenticationEvidence, now));
			allowed.addAll(List.of(also));
		}
		if (goesOn != Expectation.YES) {
			allowed.addAll(List.of(SignInStage.REFUSED, SignInStage.CHOOSER, SignInStage.FORM));
		}
		assertThat(signInStage).as("where %s stops", tab).isIn(allowed);
		if (List.of(SignInStage.REFUSED, SignInStage.CHOOSER, SignInStage.FORM).contains(signInStage)) {
			this.model.tabs.remove(tab);
			if (goesOn == Expectation.NO) {
				this.context.saw(tab.person.blocked ? Coverage.BLOCKED_SIGN_IN_REFUSED : Coverage.RESUMED_TOO_LATE);
			}
			return false;
		}
		SignInStage from = tab.signInStage;
		tab.authenticationEvidence = authenticationEvidence;
		tab.signInStage = signInStage;
		tab.page = answer;
		tab.touched = now;
		if (tab.newPassword != null && signInStage != SignInStage.FACTOR) {
			reset(tab);
		}
		if (signInStage == SignInStage.DONE) {
			admit(tab, from == SignInStage.CONSENT);
		}
		return true;
	}

	/** A 503 hands nothing out, but whatever the step would end may have ended. */
	void interrupt(Tab tab) {
		tab.shaken = true;
		tab.touched = this.context.now();
		tab.spoil(Expectation.MAYBE);
		makeRoom(tab, Expectation.MAYBE);
		if (tab.passedGate) {
			doubtRemembered(tab);
			mayLoseRemembered(tab.browser);
		}
		mayLoseRememberedToItsBasis(tab);
		if (tab.newPassword != null && this.context.storedPassword(tab.person).equals(tab.newPassword)) {
			reset(tab);
			this.model.tabs.remove(tab);
		}
		else if (tab.newPassword != null) {
			this.model.revokeAll(tab.person, tab, Expectation.MAYBE);
		}

		this.context.outwaitCaches();
	}

	private void reset(Tab tab) {
		tab.person.oldPasswords.add(tab.person.password);
		tab.person.password = tab.newPassword;
		tab.newPassword = null;
		this.model.revokeAll(tab.person, tab, Expectation.YES);
	}

	private void makeRoom(Tab tab, Expectation surely) {
		if (tab.method != null) {
			this.model.takeOver(tab, surely);
		}
		Stream
			.of((tab.client == null) ? tab.browser.session : null, (tab.method != null) ? tab.browser.remembered : null)
			.filter((old) -> old != null && !old.isRevoked())
			.forEach((old) -> {
				old.replaced = true;
				old.end(surely, "a new sign-in");
			});
	}

	/** The manual leaves open whether a factor that is passed later is remembered. */
	private void doubtRemembered(Tab tab) {
		Credential remembered = tab.browser.remembered;
		if (tab.method == null && remembered != null && remembered.person() == tab.person) {
			remembered.authenticationEvidence = remembered.authenticationEvidence
				.either(remembered.authenticationEvidence.until(this.context.now())
					.withSecondFactor(Expectation.YES, Expectation.MAYBE));
			remembered.lastsUntil(remembered.authenticationEvidence.began().plus(REMEMBERED),
					remembered.authenticationEvidence.ended().plus(REMEMBERED));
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
			.anyMatch((credential) -> credential.kind == Credential.Kind.COOKIE
					&& credential.authenticationEvidence.twoFactors().possible());
	}

	/** A factor gives it a new cookie, which a failure may keep from the browser. */
	private void mayLoseRemembered(Browser browser) {
		if (browser.remembered != null && !browser.remembered.isRevoked()) {
			browser.remembered.replaced = true;
			browser.remembered.end(Expectation.MAYBE, "a failure to remember the factor");
		}
	}

	private void admit(Tab tab, boolean asked) {
		Instant now = this.context.now();
		Browser browser = tab.browser;
		boolean trusted = browser.isTrustedBy(tab.person, now).possible();
		this.model.tabs.remove(tab);
		makeRoom(tab, Expectation.YES);
		if (tab.method != null || tab.passedGate) {
			tab.authenticationEvidence = tab.authenticationEvidence.until(now);
		}
		if (tab.method != null) {
			browser.remembered = new Credential(Credential.Kind.REMEMBERED, browser, tab.authenticationEvidence);
			browser.remembered.lastsUntil(tab.authenticationEvidence.began().plus(REMEMBERED), now.plus(REMEMBERED));
			this.model.passes.add(browser.remembered);
		}
		if (tab.passedGate || restsOnSessionWithFactor(tab)) {
			doubtRemembered(tab);
		}
		if (tab.isStepUp() && this.context.sabotaged) {
			mayLoseRemembered(browser);
		}
		// A reset forgets every trusted browser.
		if (tab.trustsBrowser && tab.method != SignInMethod.RESET && !tab.shaken) {
			browser.trust(tab.authenticationEvidence, Expectation.YES);
		}
		Credential credential = (tab.client == null) ? cookieSession(tab) : grant(tab);
		credential.excused = trusted;
		this.model.passes.add(credential);
		count(tab, asked);
		if (credential instanceof Grant grant && this.context.chance(80)) {
			this.tokens.redeem(grant);
		}
	}

	private Credential cookieSession(Tab tab) {
		tab.browser.session = new Credential(Credential.Kind.COOKIE, tab.browser, tab.authenticationEvidence);
		InvariantChecks.noteUse(tab.browser.session, this.context.now());
		return tab.browser.session;
	}

	private Grant grant(Tab tab) {
		if (tab.client.thirdParty()) {
			tab.person.consents.put(List.of(tab.client.id(), tab.resource), Expectation.YES);
		}
		return tab.client.device() ? new Grant(tab, tab.deviceCodes.get("device_code").asString(), tab.deviceCodeEnds())
				: new Grant(tab, Answer.query(tab.page.location()).get("code"), this.context.now().plus(CODE));
	}

	private void count(Tab tab, boolean asked) {
		Client client = tab.client;
		this.context.saw((tab.method != null) ? tab.method.success
				: tab.isStepUp() ? Coverage.STEP_UP : Coverage.REMEMBERED_SIGN_IN);
		this.context.saw((client == null) ? Coverage.SITE
				: client.device() ? Coverage.DEVICE : client.thirdParty() ? Coverage.THIRD_PARTY : Coverage.OWN_CLIENT);
		if (client != null && client.thirdParty()) {
			this.context.saw(asked ? Coverage.CONSENT_GIVEN : Coverage.CONSENT_REMEMBERED);
		}
		if (tab.person.hasSecondFactor() && tab.authenticationEvidence.twoFactors() == Expectation.NO) {
			this.context.saw(Coverage.TRUSTED_BROWSER);
		}
	}

}
