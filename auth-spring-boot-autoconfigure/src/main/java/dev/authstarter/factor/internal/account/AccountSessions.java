package dev.authstarter.factor.internal.account;

import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.signin.internal.flow.SessionPresses;
import dev.authstarter.web.internal.security.SessionResolver;

/**
 * Finds the session of a request to the account page. It must be a person's own: no
 * confined type, API key or client's token.
 */
public final class AccountSessions {

	private final SessionResolver sessions;

	private final SessionRows rows;

	private final SessionCodec codec;

	private final OwnCookieSessions cookies;

	private final SessionPresses presses;

	private final AccountAnswers answers;

	public AccountSessions(SessionResolver sessions, SessionRows rows, SessionCodec codec, OwnCookieSessions cookies,
			SessionPresses presses, AccountAnswers answers) {
		this.sessions = sessions;
		this.rows = rows;
		this.codec = codec;
		this.cookies = cookies;
		this.presses = presses;
		this.answers = answers;
	}

	Reply forReading(Visit visit, Function<SessionRow, Reply> action) {
		RequestSession found = this.sessions.resolve(visit.request(), visit.response(), true);
		return serve(found, action).orElseGet(() -> this.answers.withoutSession(found, visit.request()));
	}

	/**
	 * A second press gets the first one's answer, even if that has rotated the session.
	 */
	Reply forChange(Visit visit, Function<SessionRow, Reply> action) {
		RequestSession found = this.sessions.resolve(visit.request(), visit.response(), false);
		return serve(found, (row) -> once(row, visit, action))
			.or(() -> this.cookies.cookieSessionIds(visit.request())
				.stream()
				.flatMap((id) -> this.presses.earlier(id, visit).stream())
				.findFirst())
			.orElseGet(() -> this.answers.withoutSession(found, visit.request()));
	}

	private Reply once(SessionRow row, Visit visit, Function<SessionRow, Reply> action) {
		Optional<AccountAction> asked = Requests.field(visit.request(), "action").flatMap(AccountAction::of);
		if (asked.filter(AccountAction::changesFactors).isEmpty()) {
			return this.presses.onceIfPossible(row.id(), visit, () -> action.apply(row));
		}
		Supplier<Reply> bySession = () -> this.presses.once(row.id(), visit, () -> action.apply(row));
		// The second press may come with the old cookie or with the rotated one.
		return asked.get().turnsFactorOn() ? this.presses.once(row.subject() + " " + row.createdAt(), visit, bySession)
				: bySession.get();
	}

	private Optional<Reply> serve(RequestSession found, Function<SessionRow, Reply> action) {
		return found.decided()
			.flatMap((session) -> this.rows.find(session.id()))
			.map(SessionRows.Stored::row)
			.map((row) -> isOwn(row) ? action.apply(row) : Reply.error(ErrorCodes.FORBIDDEN));
	}

	private boolean isOwn(SessionRow row) {
		return !this.codec.isConfined(row) && (row.delivery() == SessionRow.Delivery.COOKIE
				|| (row.delivery() == SessionRow.Delivery.TOKEN && row.source().provider() != null));
	}

}
