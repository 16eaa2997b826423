package dev.authstarter.web.internal.reauthentication;

import java.time.Duration;
import java.util.List;

import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.step.LinkingRule;
import dev.authstarter.web.internal.security.StepUps;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * Lets a session add a sign-in method only soon after its own sign-in, or whoever copied
 * a cookie could add a lasting way in. With the account page on, a stricter rule takes
 * its place.
 */
public final class RecentSignInRule implements LinkingRule {

	private final StepUps.Need need;

	private final SessionRows rows;

	private final SessionCodec codec;

	private final StepUps stepUps;

	public RecentSignInRule(Duration maxAge, SessionRows rows, SessionCodec codec, StepUps stepUps) {
		this.need = new StepUps.Need(maxAge, false);
		this.rows = rows;
		this.codec = codec;
		this.stepUps = stepUps;
	}

	/** A token that was only put into the cookie links nothing anyway. */
	@Override
	public boolean permits(String sessionId) {
		return this.rows.find(sessionId)
			.map(SessionRows.Stored::row)
			.filter(SessionRow::belongsToBrowser)
			.map(this::isRecent)
			.orElse(true);
	}

	/** A session that keeps no {@code auth_time} was made when its holder signed in. */
	private boolean isRecent(SessionRow row) {
		Assurance kept = row.source().assurance();
		return !SessionAccount.isSwitched(row, this.codec)
				&& this.stepUps.isMet(this.need, (kept != null) ? kept : new Assurance(row.createdAt(), List.of()));
	}

	@Override
	public Reply ask(String sessionId, HttpServletRequest request, @Nullable String returnTo,
			@Nullable String cancelTo) {
		return this.stepUps.ask(this.need, Assurance.NONE, request, new StepUps.Prompt("linking", returnTo, cancelTo));
	}

}
