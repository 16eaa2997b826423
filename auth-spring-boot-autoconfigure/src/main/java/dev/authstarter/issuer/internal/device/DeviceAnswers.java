package dev.authstarter.issuer.internal.device;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;

import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.authorize.Asking;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.token.ClientTokens;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Admission;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.flow.ClientFlows;
import org.jspecify.annotations.Nullable;

/**
 * Ends a device's flow: the device finds the outcome when it next polls, and the person
 * gets a page.
 */
public final class DeviceAnswers implements ClientFlows {

	/** After any other failure, the person may type the code again. */
	private static final Set<String> FINAL = Set.of(ErrorCodes.ACCESS_DENIED, ErrorCodes.REJECTED,
			ErrorCodes.NOT_ALLOWED);

	private final DeviceRequests requests;

	private final ClientTokens tokens;

	private final SessionRows rows;

	private final Site site;

	public DeviceAnswers(DeviceRequests requests, ClientTokens tokens, SessionRows rows, Site site) {
		this.requests = requests;
		this.tokens = tokens;
		this.rows = rows;
		this.site = site;
	}

	@Override
	public Reply admit(Map<String, String> clientRequest, Admission admission, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue) {
		Grant asked = new Grant(clientRequest);
		DeviceRequests.Waiting waiting = this.requests.waiting(asked.require(Asking.DEVICE))
			.filter((any) -> Asking.ALLOW.equals(asked.get(Asking.ANSWER)))
			.orElseThrow(DeviceAnswers::gone);
		SessionRow draft = this.tokens.draft(admission, source, Asking.without(asked));
		beforeIssue.accept(draft);
		// It is the device's, so it outlasts a sign-out in the browser that allowed it.
		SessionRow row = draft
			.withGrant(Objects.requireNonNull(draft.grant()), waiting.entry().keptUntil().getEpochSecond())
			.with(source.onOtherDevice(waiting.entry().agent()));
		this.rows.add(row);
		return done(true);
	}

	@Override
	public void handOver(Map<String, String> clientRequest, SessionRow row) {
		boolean answered = this.rows.keepIf(row,
				() -> this.requests.waiting(new Grant(clientRequest).require(Asking.DEVICE))
					.filter((waiting) -> this.requests.answer(waiting, row.id()))
					.isPresent());
		if (!answered) {
			throw gone();
		}
	}

	@Override
	public Reply refuse(Map<String, String> clientRequest, String code, @Nullable String reason) {
		if (FINAL.contains(code)) {
			this.requests.waiting(new Grant(clientRequest).require(Asking.DEVICE))
				.ifPresent((waiting) -> this.requests.answer(waiting, null));
		}
		Reply.View page = Reply.error(code).with("retry", this.site.route(DeviceRequests.PAGE));
		return code.equals(ErrorCodes.ACCESS_DENIED) ? done(false)
				: (reason != null) ? page.with("reason", reason) : page;
	}

	private static Reply done(boolean allowed) {
		return Reply.page("device-done").with("allowed", allowed);
	}

	static SignInException gone() {
		return new SignInException(TypedCodes.WRONG, "The device's request has expired, or was answered elsewhere");
	}

}
