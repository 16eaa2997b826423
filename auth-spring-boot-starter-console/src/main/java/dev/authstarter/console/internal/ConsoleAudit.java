package dev.authstarter.console.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.AuthEventHistory;
import dev.authstarter.event.internal.AuthEvents;

/** Records what staff do, and reads the histories. */
record ConsoleAudit(AuthEvents events, AuthEventHistory history, AuthClock clock) {

	private static final String VIEW = "view";

	/** Reloads within this time are one view, so that they push out no other entries. */
	private static final Duration VIEW_INTERVAL = Duration.ofMinutes(30);

	/** Records the view, and returns the history from before it. */
	List<AuthEvent> view(TargetAccount target, StaffSession actor) {
		List<AuthEvent> earlier = this.history.find(target.subjects());
		Instant since = this.clock.get().instant().minus(VIEW_INTERVAL);
		boolean recorded = earlier.stream()
			.anyMatch(
					(event) -> event.type().equals(AuthEvent.CONSOLE_ACTION) && event.detail().equals(Optional.of(VIEW))
							&& event.actor().equals(Optional.of(actor.subject())) && event.time().isAfter(since));
		if (!recorded && !target.subjects().contains(actor.subject())) {
			this.events.success(AuthEvent.CONSOLE_ACTION)
				.detail(VIEW)
				.subject(target.subject())
				.actor(actor.subject())
				.publishOrThrow();
		}
		return earlier;
	}

	/** What the member of staff has done to other accounts. */
	List<AuthEvent> activityOf(StaffSession actor) {
		return this.history.find(List.of(actor.subject()))
			.stream()
			.filter((event) -> event.actor().equals(Optional.of(actor.subject())))
			.toList();
	}

	/** Throws unless the event is stored. Later events of the request name the actor. */
	void begin(ConsoleAction action, TargetAccount target, StaffSession actor, String reason) {
		this.events.success(AuthEvent.CONSOLE_ACTION)
			.detail(action.id())
			.subject(target.subject())
			.actor(actor.subject())
			.reason(reason)
			.publishOrThrow();
		AuthEvents.setActor(actor.http(), actor.subject());
	}

	/** For a refusal, or for a failure after {@link #begin}. */
	void failed(ConsoleAction action, TargetAccount target, StaffSession actor, String reason) {
		this.events.failure(AuthEvent.CONSOLE_ACTION, action.id())
			.subject(target.subject())
			.actor(actor.subject())
			.reason(reason)
			.publish();
	}

}
