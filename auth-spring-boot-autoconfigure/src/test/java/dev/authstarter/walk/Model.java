package dev.authstarter.walk;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.support.SoftPasskey;

/**
 * Who may be signed in as whom, and what ends that. It is written from the manual, and
 * knows nothing of the starter's code. An ending that got 503 is told with {@code MAYBE}.
 */
final class Model {

	final List<Person> people = new ArrayList<>();

	final List<Browser> browsers = new ArrayList<>();

	final List<Credential> passes = new ArrayList<>();

	final List<Tab> tabs = new ArrayList<>();

	Stream<Grant> grants() {
		return this.passes.stream().filter(Grant.class::isInstance).map(Grant.class::cast);
	}

	/** {@code /logout} and {@code /end-session}, in the browser itself. */
	void signOut(Browser browser, Expectation surely) {
		signOutFromAfar(browser, surely);
		spoil((tab) -> tab.browser == browser && (tab.authenticationEvidence != null || tab.method == SignInMethod.CODE
				|| tab.method == SignInMethod.RESET), surely);
	}

	/** A new sign-in ends whatever somebody else has in that browser. */
	void takeOver(Tab by, Expectation surely) {
		end((credential) -> isIn(by.browser, credential) && credential.person() != by.person, surely,
				"another person's sign-in");
		spoil((tab) -> tab.browser == by.browser && tab.person != by.person && tab.authenticationEvidence != null,
				surely);
	}

	private static boolean isIn(Browser browser, Credential credential) {
		return credential.browser == browser && credential.kind != Credential.Kind.DEVICE;
	}

	/** A consent counts only while its app has a session. */
	void doubtUnusedConsents(Instant now) {
		for (Person person : this.people) {
			person.consents.replaceAll((asked,
					given) -> grants().anyMatch((grant) -> grant.person() == person
							&& asked.equals(List.of(grant.client.id(), grant.resource)) && grant.isPaid()
							&& grant.alive(now) == Expectation.YES) ? given : given.and(Expectation.MAYBE));
		}
	}

	/** {@code /end-session} by a client's server. A device's session outlasts either. */
	void signOutFromAfar(Browser browser, Expectation surely) {
		end((credential) -> isIn(browser, credential), surely, "signing out there");
		spoil((tab) -> tab.browser == browser, Expectation.MAYBE);
		spoil((tab) -> tab.browser == browser && !tab.basis.isEmpty(), surely);
	}

	void signOutOne(Credential session, Expectation surely) {
		signOutFromAfar(session.browser, surely);
		this.browsers.forEach((browser) -> browser.distrust(session.person(), surely));
	}

	void signOutOthers(Credential own, Expectation surely) {
		end((credential) -> credential.person() == own.person() && !isIn(own.browser, credential), surely,
				"signing out the others");
		// That includes another person's unfinished sign-in on one of those devices.
		spoil((tab) -> tab.browser != own.browser && tab.authenticationEvidence != null, Expectation.MAYBE);
		endWhatCouldFollow(Actor.of(own), surely);
	}

	/**
	 * {@code Sessions.revokeAll}, and a password reset.
	 * @param resetting the one sign-in that goes on, or null
	 */
	void revokeAll(Person person, Tab resetting, Expectation surely) {
		end((credential) -> credential.person() == person, surely, (resetting != null) ? "a reset" : "revokeAll");
		spoil(parkedBy(person).and((tab) -> tab != resetting), surely);
		spoil((tab) -> tab.person == person && tab.method == SignInMethod.RESET && resetting != null
				&& tab != resetting, surely);
		person.consents.replaceAll((asked, given) -> given.and(surely.not()));
		person.revocations += (surely == Expectation.YES) ? 1 : 0;
		this.browsers.forEach((browser) -> browser.distrust(person, surely));
	}

	/** The person has changed their password on the account page. */
	void changePassword(Credential own, Expectation surely) {
		endOthers(Actor.of(own), (credential) -> surely, "a change of password");
		endWhatCouldFollow(Actor.of(own), surely);
		spoil((tab) -> tab.person == own.person() && tab.method == SignInMethod.RESET, surely);
	}

	/**
	 * Single sign-on ends in this browser too. A social provider still reports the old
	 * address, so its tabs are dropped.
	 */
	void changeEmail(Credential own, Expectation surely) {
		end((credential) -> credential.person() == own.person() && credential != own, surely, "a change of address");
		endWhatCouldFollow(Actor.of(own), surely);
		endLinksAndCodes(own.person(), surely);
		this.tabs.removeIf((tab) -> tab.person == own.person() && tab.method == SignInMethod.SOCIAL
				&& tab.authenticationEvidence == null);
	}

	/** The person begins again with no factors. */
	void delete(Person person) {
		revokeAll(person, null, Expectation.YES);
		endLinksAndCodes(person, Expectation.YES);
		turnOffSecondFactor(person);
		person.oldPasskeys.addAll(person.passkeys);
		person.passkeys.clear();
	}

	private void endLinksAndCodes(Person person, Expectation surely) {
		spoil((tab) -> tab.person == person
				&& Arrays.asList(SignInMethod.LINK, SignInMethod.CODE, SignInMethod.RESET).contains(tab.method),
				surely);
	}

	void withdrawConsent(Person person, Client client, Expectation surely) {
		end((credential) -> credential.person() == person && credential instanceof Grant grant
				&& grant.client.equals(client), surely, "withdrawing consent");
		person.consents.replaceAll((asked, given) -> asked.contains(client.id()) ? given.and(surely.not()) : given);
	}

	/** The person has confirmed an app, or required their passkey. */
	void turnOnSecondFactor(Actor by, Expectation surely) {
		endOthers(by, (credential) -> surely, "turning the second factor on");
		endWhatCouldFollow(by, surely);
	}

	void turnOffSecondFactor(Person person) {
		person.replaceApp(null, null);
		person.replaceRecoveryCodes(List.of());
		person.passkeyRequired = false;
		spoil(parkedBy(person).and((tab) -> tab.signInStage == SignInStage.FACTOR), Expectation.MAYBE);
		this.browsers.forEach((browser) -> browser.distrust(person, Expectation.MAYBE));
	}

	void removePasskey(Actor by, SoftPasskey passkey, Expectation surely) {
		Person person = by.person();
		endOthers(by, (credential) -> (credential.kind == Credential.Kind.REMEMBERED) ? surely
				: credential.authenticationEvidence.byPasskey().and(surely), "removing a passkey");
		endWhatCouldFollow(by, surely);
		if (surely == Expectation.YES) {
			person.passkeys.remove(passkey);
			person.oldPasskeys.add(passkey);
			person.passkeyRequired &= !person.passkeys.isEmpty();

		}
	}

	/** Sign-ins that wait at a gate, and browsers that may skip the second factor. */
	private void endWhatCouldFollow(Actor by, Expectation surely) {
		Predicate<Tab> others = parkedBy(by.person()).and((tab) -> tab != by.tab());
		spoil(others, Expectation.MAYBE);
		// One that rests on the session that goes on may go on too.
		spoil(others.and((tab) -> !tab.basis.contains(by.session())), surely);
		this.browsers.forEach((browser) -> browser.distrust(by.person(), surely));
	}

	private void endOthers(Actor by, Function<Credential, Expectation> surely, String cause) {
		for (Credential credential : this.passes) {
			if (credential.person() == by.person() && credential != by.session()) {
				boolean here = credential == by.browser().remembered;
				credential.end(surely.apply(credential).and(here ? Expectation.MAYBE : Expectation.YES), cause);
			}
		}
	}

	private void end(Predicate<Credential> which, Expectation surely, String cause) {
		this.passes.stream().filter(which).forEach((credential) -> credential.end(surely, cause));
	}

	private void spoil(Predicate<Tab> which, Expectation surely) {
		this.tabs.stream().filter(which).forEach((tab) -> tab.spoil(surely));
	}

	private static Predicate<Tab> parkedBy(Person person) {
		return (tab) -> tab.person == person && tab.authenticationEvidence != null;
	}

	/** Who changes a factor: a session on the account page, or a sign-in at a gate. */
	record Actor(Person person, Browser browser, Credential session, Tab tab) {

		static Actor of(Credential session) {
			return new Actor(session.person(), session.browser, session, null);
		}

		static Actor of(Tab tab) {
			return new Actor(tab.person, tab.browser, tab.basis.stream().findFirst().orElse(null), tab);
		}

	}

}
