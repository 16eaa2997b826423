package dev.authstarter.issuer.internal.device;

import dev.authstarter.issuer.internal.authorize.Asking;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.consent.Question;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.LimitException;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Gate;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.flow.ClientFlows;

/** Asks a person before a device gets its tokens, every time. */
public final class DeviceGate implements Gate {

	private final DeviceRequests requests;

	private final TypedCodes codes;

	private final Question question;

	public DeviceGate(DeviceRequests requests, TypedCodes codes, Question question) {
		this.requests = requests;
		this.codes = codes;
		this.question = question;
	}

	@Override
	public String name() {
		return "device";
	}

	@Override
	public String route() {
		return DeviceRequests.PAGE;
	}

	@Override
	public boolean letsPass(Candidate candidate, ActiveFlow flow) {
		return flow.state().asked(Asking.DEVICE) == null;
	}

	@Override
	public Step serve(Candidate candidate, ActiveFlow flow) {
		Grant asked = Question.askedIn(flow).orElseThrow();
		String key = asked.require(Asking.DEVICE);
		if (this.requests.waiting(key).isEmpty()) {
			throw DeviceAnswers.gone();
		}
		if (!isRecent(candidate, asked)) {
			if (asked.has(ClientFlows.ANEW)) {
				throw new SignInException(ErrorCodes.STALE_SIGN_IN,
						"The provider was asked for a new sign-in, but its auth_time is older than auth.account.max-age");
			}
			return Step.stay(candidate, this.question.reauthenticate(candidate, flow));
		}
		boolean typed = this.codes.wasTypedHere(key, flow.request());
		// Somebody who was sent this flow must not be shown the code that they are asked
		// for.
		Reply.View page = this.question
			.page("device-confirm", candidate, typed ? asked : asked.with(Asking.USER_CODE, null))
			.with("askForCode", !typed);
		boolean allows = flow.posted() && flow.field("action").filter(Asking.ALLOW::equals).isPresent();
		if (allows && (!typed || flow.field(TypedCodes.FIELD).isPresent())) {
			Reply.View again = page.with("typedCode", TypedCodes.typed(flow.request()));
			try {
				if (this.codes.accept(key::equals, flow.request(), flow.response()).isEmpty()) {
					return Step.stay(candidate, again.error(TypedCodes.WRONG));
				}
			}
			catch (LimitException ex) {
				return Step.stay(candidate, again.error(ex));
			}
		}
		return this.question.ask(page, candidate, flow);
	}

	/**
	 * A provider may ignore {@code max_age}, and a visitor can remove it from the URL.
	 */
	private static boolean isRecent(Candidate candidate, Grant asked) {
		String since = asked.get(Asking.SIGNED_IN_SINCE);
		return since == null || candidate.draft().assurance().authTime() >= Long.parseLong(since);
	}

}
