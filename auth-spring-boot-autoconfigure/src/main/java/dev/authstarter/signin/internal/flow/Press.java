package dev.authstarter.signin.internal.flow;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.Visit;
import jakarta.servlet.http.Cookie;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/**
 * One press of a button. A browser drops the answer to the first press of two, cookies
 * and all, so a step that sends or spends something is claimed first, and a repeat gets
 * the same answer.
 */
public final class Press {

	/**
	 * A random value in each built-in form, which tells a repeat from a press on the next
	 * page.
	 */
	static final String FORM_FIELD = "auth_form";

	/** For a form without that field, only the time tells. */
	private static final Duration DOUBLE_CLICK = Duration.ofSeconds(3);

	private final StepAnswers answers;

	private final Visit visit;

	private final FlowCookies.Jar jar;

	private StepAnswers.@Nullable Slot slot;

	private @Nullable Before before;

	private boolean worthKeeping;

	private boolean finished;

	public Press(StepAnswers answers, Visit visit, FlowCookies.Jar jar) {
		this.answers = answers;
		this.visit = visit;
		this.jar = jar;
	}

	/**
	 * The answer to the first press, if this request repeats it. Until this is called,
	 * nothing is claimed.
	 * @param scope tells this browser's request from another's with the same fields
	 */
	public Optional<Reply> earlier(String scope) {
		HttpServletRequest request = this.visit.request();
		Map<String, String> fields = new TreeMap<>(Requests.fields(request));
		fields.remove(FlowParameters.REPOSTED);
		this.slot = this.answers.slot(Json.write(List.of(Requests.path(request), scope, fields)));
		return this.slot.await(Answer.class).flatMap(this::replay);
	}

	private Optional<Reply> replay(Answer answer) {
		if (continuesAtALaterStep(answer)) {
			return Optional.empty();
		}
		if (wasLostByThisBrowser(answer)) {
			answer.cookies().forEach((cookie) -> this.visit.response().addHeader(HttpHeaders.SET_COOKIE, cookie));
		}
		else if (!wasGivenToThisBrowser(answer)) {
			return Optional.empty();
		}
		return Optional.of(answer.reply().toReply());
	}

	/** A script sends the very same fields at each step that only needs to go on. */
	private boolean continuesAtALaterStep(Answer answer) {
		HttpServletRequest request = this.visit.request();
		return !hasFormId() && !isQuick(answer) && "continue".equals(request.getParameter("action"))
				&& this.jar.named(answer.before().flow())
					.filter((held) -> held.sequence() != answer.before().sequence())
					.isPresent();
	}

	private boolean wasLostByThisBrowser(Answer answer) {
		Before first = answer.before();
		Optional<FlowState> held = this.jar.named(first.flow());
		if (held.isPresent()) {
			return answer.finished() || held.get().sequence() == first.sequence();
		}
		if (this.visit.foreign()) {
			return false;
		}
		if (!first.held()) {
			// A link was confirmed in a browser that has only the page to show.
			return answer.finished() && hasFormId();
		}
		// The form began the flow, so it holds nothing but these very fields.
		return first.sequence() == 0 && !answer.finished() && isQuick(answer)
				&& Objects.equals(first.session(), sessionId());
	}

	private boolean wasGivenToThisBrowser(Answer answer) {
		if (!answer.finished()) {
			return this.jar.named(answer.before().flow()).isPresent() && (hasFormId() || isQuick(answer));
		}
		return Stream.of(Objects.requireNonNullElse(this.visit.request().getCookies(), new Cookie[0]))
			.filter((cookie) -> StringUtils.hasLength(cookie.getValue()))
			.anyMatch((cookie) -> answer.cookies()
				.stream()
				.anyMatch((set) -> Bytes.sameSecret(set.substring(0, set.indexOf(';')),
						cookie.getName() + "=" + cookie.getValue())));
	}

	private boolean hasFormId() {
		return Requests.isPost(this.visit.request()) && Requests.field(this.visit.request(), FORM_FIELD).isPresent();
	}

	private boolean isQuick(Answer answer) {
		return Requests.isByHand(this.visit.request()) && this.answers.now() - answer.at() < DOUBLE_CLICK.toMillis();
	}

	private @Nullable String sessionId() {
		return RequestSession.of(this.visit.request())
			.map(RequestSession::session)
			.map(VerifiedSession::id)
			.orElse(null);
	}

	/** Notes the flow as the request found it. */
	public void in(FlowState flow, boolean held) {
		this.before = new Before(flow.id(), flow.sequence(), held, sessionId());
	}

	/** Called before something is sent or spent. */
	void claim() {
		reserve();
		this.worthKeeping = true;
	}

	/**
	 * Holds repeats back, but keeps no answer unless the step comes to {@link #claim()}.
	 */
	public void reserve() {
		if (this.slot != null && !this.slot.isClaimed() && !this.slot.claim()) {
			throw new Overtaken();
		}
	}

	public void finish() {
		claim();
		this.finished = true;
	}

	public boolean hadEffect() {
		return this.worthKeeping;
	}

	/**
	 * Called on a refusal, which may only mean that the other press has spent the code.
	 */
	public void yieldToTwin() {
		if (this.slot != null && !this.slot.isClaimed() && this.slot.hasChanged()) {
			throw new Overtaken();
		}
	}

	/** Keeps the answer, unless there is none or another try may do better. */
	public void end(@Nullable Reply reply) {
		if (this.slot == null || !this.slot.isClaimed()) {
			return;
		}
		Before first = Objects.requireNonNull(this.before);
		boolean passing = reply instanceof Reply.View view && (view.status() >= 500 || view.status() == 429);
		this.slot.release(Optional.ofNullable(reply)
			.filter((any) -> this.worthKeeping && !passing)
			.flatMap(KeptReply::of)
			.map((kept) -> new Answer(first, this.answers.now(), this.finished, kept,
					List.copyOf(this.visit.response().getHeaders(HttpHeaders.SET_COOKIE))))
			.orElse(null));
	}

	/** The other press got there first. The request starts over, and finds its answer. */
	public static final class Overtaken extends RuntimeException {

		private Overtaken() {
			super(null, null, false, false);
		}

	}

	private record Before(String flow, long sequence, boolean held, @Nullable String session) {
	}

	private record Answer(Before before, long at, boolean finished, KeptReply reply, List<String> cookies) {

		@Override
		public String toString() {
			return "Answer[hidden]";
		}

	}

}
