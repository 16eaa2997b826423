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
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Lets a session add a sign-in method only soon after its own sign-in, or whoever copied
 * a cookie could add a lasting way in. With the account page on, a stricter rule takes
 * its place.
 */
public final class RecentSignInRule implements LinkingRule {

	private final StepUpService.Requirement requirement;

	private final SessionRepository sessions;

	private final SessionCodec codec;

	private final StepUpService stepUp;

	public RecentSignInRule(Duration maxAge, SessionRepository sessions, SessionCodec codec, StepUpService stepUp) {
		this.requirement = new StepUpService.Requirement(maxAge, false);
		this.sessions = sessions;
		this.codec = codec;
		this.stepUp = stepUp;
	}

	/** A token that was only put into the cookie links nothing anyway. */
	@Override
	public boolean permits(String sessionId) {
		return this.sessions.findSnapshot(sessionId)
			.map(SessionRepository.Snapshot::row)
			.filter(SessionRow::belongsToBrowser)
			.map(this::isRecent)
			.orElse(true);
	}

	/** A session that keeps no {@code auth_time} was made when its holder signed in. */
	private boolean isRecent(SessionRow row) {
		Assurance kept = row.source().assurance();
		return !SessionAccount.isSwitched(row, this.codec) && this.stepUp.isSatisfied(this.requirement,
				(kept != null) ? kept : new Assurance(row.createdAt(), List.of()));
	}

	@Override
	public Reply ask(String sessionId, HttpServletRequest request, @Nullable String returnTo,
			@Nullable String cancelTo) {
		return this.stepUp.challenge(this.requirement, Assurance.NONE, request,
				new StepUpService.Prompt("linking", returnTo, cancelTo));
	}

}
