package dev.authstarter.signin.internal.flow;

import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Supplier;

import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/** {@link Press} for a form that belongs to a session and to no flow. */
public final class SessionPresses {

	private final StepAnswers answers;

	public SessionPresses(StepAnswers answers) {
		this.answers = answers;
	}

	/**
	 * Runs the action, unless this is a second press on a built-in page. Then the first
	 * one's answer is given.
	 */
	public Reply once(String sessionId, Visit visit, Supplier<Reply> action) {
		HttpServletRequest request = visit.request();
		if (Requests.field(request, Press.FORM_FIELD).isEmpty()) {
			return action.get();
		}
		StepAnswers.Slot slot = slot(sessionId, request);
		Optional<Answer> earlier = slot.await(Answer.class);
		if (earlier.isEmpty() && !slot.claim()) {
			earlier = slot.await(Answer.class);
		}
		return earlier.map((first) -> replay(first, visit)).orElseGet(() -> run(slot, visit, action));
	}

	/**
	 * As {@link #once}, for an action that is harmless to repeat and must work while the
	 * store is full.
	 */
	public Reply onceIfPossible(String sessionId, Visit visit, Supplier<Reply> action) {
		AtomicBoolean begun = new AtomicBoolean();
		try {
			return once(sessionId, visit, () -> {
				begun.set(true);
				return action.get();
			});
		}
		catch (StoreUnavailableException ex) {
			if (begun.get()) {
				throw ex;
			}
			return action.get();
		}
	}

	/** The first press's answer alone, for a session that has ended since. */
	public Optional<Reply> earlier(String sessionId, Visit visit) {
		return Requests.field(visit.request(), Press.FORM_FIELD)
			.flatMap((form) -> slot(sessionId, visit.request()).await(Answer.class))
			.map((first) -> replay(first, visit));
	}

	private StepAnswers.Slot slot(String sessionId, HttpServletRequest request) {
		return this.answers
			.slot(Json.write(List.of(Requests.path(request), sessionId, new TreeMap<>(Requests.fields(request)))));
	}

	private static Reply replay(Answer first, Visit visit) {
		first.cookies().forEach((cookie) -> visit.response().addHeader(HttpHeaders.SET_COOKIE, cookie));
		return first.reply().toReply();
	}

	private static Reply run(StepAnswers.Slot slot, Visit visit, Supplier<Reply> action) {
		Reply reply = null;
		try {
			reply = action.get();
			return reply;
		}
		finally {
			if (slot.isClaimed()) {
				slot.release(Optional.ofNullable(reply)
					.flatMap(KeptReply::of)
					.map((kept) -> new Answer(kept, List.copyOf(visit.response().getHeaders(HttpHeaders.SET_COOKIE))))
					.orElse(null));
			}
		}
	}

	private record Answer(KeptReply reply, List<String> cookies) {
	}

}
