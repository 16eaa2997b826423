package dev.authstarter.walk;

import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import org.jsoup.nodes.Document;

/** Where an answer leaves a sign-in. */
enum SignInStage {

	CHOOSER, FORM, FACTOR, SET_UP, RECOVERY_CODES, REVIEW, CONSENT, DONE, REFUSED;

	/**
	 * @param newSession whether the browser has another session cookie than before
	 */
	static SignInStage of(Answer answer, boolean newSession) {
		if (newSession) {
			return DONE;
		}
		if (answer.location() != null) {
			return Answer.query(answer.location()).containsKey("code") ? DONE : REFUSED;
		}
		if (answer.status() >= 400) {
			return REFUSED;
		}
		Document page = answer.html();
		if (has(page, "[data-provider]")) {
			return CHOOSER;
		}
		if (has(page, "button[value=allow]")) {
			return CONSENT;
		}
		if (answer.url().contains(AccountScript.FACTOR)) {
			return has(page, "a.secret") ? SET_UP
					: has(page, ".codes") ? RECOVERY_CODES : has(page, "[value=cancel]") ? FACTOR : REVIEW;
		}
		if (page.title().contains("The device")) {
			return page.title().contains("The device is signed in") ? DONE : REFUSED;
		}
		return FORM;
	}

	private static boolean has(Document page, String selector) {
		return page.selectFirst(selector) != null;
	}

}
