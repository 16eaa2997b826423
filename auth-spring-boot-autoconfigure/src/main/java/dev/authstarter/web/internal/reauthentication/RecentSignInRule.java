package dev.authstarter.web.internal.reauthentication;

import java.time.Duration;
import java.util.List;

import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.handler.LinkingRule;
import dev.authstarter.web.internal.security.StepUpService;
import dev.authstarter.web.internal.security.StepUpService.Requirement;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Requires a recent sign-in before a session links another sign-in method, so that a
 * stolen cookie cannot add permanent access. The account page replaces this with a
 * stricter rule.
 */
public final class RecentSignInRule implements LinkingRule {

	private final Requirement requirement;

	private final SessionRepository sessions;

	private final SessionCodec codec;

	private final StepUpService stepUp;

	public RecentSignInRule(Duration maxAge, SessionRepository sessions, SessionCodec codec, StepUpService stepUp) {
		this.requirement = new Requirement(maxAge, false);
		this.sessions = sessions;
		this.codec = codec;
		this.stepUp = stepUp;
	}

	/**
	 * Permits a session that does not belong to a browser, because it cannot link
	 * anything.
	 */
	@Override
	public boolean permits(String sessionId) {
		return this.sessions.findById(sessionId).filter(SessionRow::belongsToBrowser).map(this::isRecent).orElse(true);
	}

	/** A session that was stored without {@code auth_time} is as old as its sign-in. */
	private boolean isRecent(SessionRow row) {
		Assurance assurance = row.source().assurance();
		return !SessionAccount.isSwitched(row, this.codec) && this.stepUp.isSatisfied(this.requirement,
				(assurance != null) ? assurance : new Assurance(row.createdAt(), List.of()));
	}

	@Override
	public Reply ask(String sessionId, HttpServletRequest request, @Nullable String returnTo,
			@Nullable String cancelTo) {
		return this.stepUp.challenge(this.requirement, Assurance.NONE, request,
				new StepUpService.Prompt("linking", returnTo, cancelTo));
	}

}
