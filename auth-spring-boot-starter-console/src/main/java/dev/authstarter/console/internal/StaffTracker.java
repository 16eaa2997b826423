package dev.authstarter.console.internal;

import java.time.Clock;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.session.SessionInfo;
import dev.authstarter.session.SessionRefreshedEvent;
import dev.authstarter.session.internal.PrincipalUnavailableException;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionHook;
import dev.authstarter.session.internal.lifecycle.SessionRepository;

import org.springframework.context.event.EventListener;

/** Keeps the {@link StaffRepository} up to date as sessions are created and renewed. */
final class StaffTracker implements SessionHook {

	private final StaffRepository staff;

	private final ConsoleAuthorities authorities;

	private final SessionRepository sessions;

	private final Clock clock;

	StaffTracker(StaffRepository staff, ConsoleAuthorities authorities, SessionRepository sessions, AuthClock clock) {
		this.staff = staff;
		this.authorities = authorities;
		this.sessions = sessions;
		this.clock = clock.get();
	}

	@Override
	public void beforeSave(SessionRow row) {
		if (mayHaveAuthority(() -> this.authorities.of(row))) {
			this.staff.save(row, this.clock.instant());
		}
		else if (showsDemotion(row)) {
			this.staff.delete(row.subject());
		}
	}

	/**
	 * Only a later sign-in of the kind that used to give the authority shows that it was
	 * withdrawn. An API key or a switch of organisation may lack it for other reasons.
	 */
	private boolean showsDemotion(SessionRow row) {
		long signedInAt = row.assurance().authTime();
		return signedInAt > 0 && row.ancestry() == null
				&& this.staff.findEquivalent(row).filter((entry) -> entry.heldAt() < signedInAt).isPresent();
	}

	/**
	 * A {@code SessionRefresher} or a user store may grant the authority at a renewal.
	 */
	@EventListener
	void onRenewal(SessionRefreshedEvent event) {
		SessionInfo session = event.session();
		if (mayHaveAuthority(() -> session.properties(Object.class).map(this.authorities::of).orElse(Set.of()))) {
			this.sessions.findById(session.id()).ifPresent((row) -> this.staff.save(row, this.clock.instant()));
		}
	}

	/** An entry that was stored in doubt is checked again when it is used. */
	private boolean mayHaveAuthority(Supplier<Set<String>> granted) {
		try {
			return this.authorities.grantAccess(granted.get());
		}
		catch (PrincipalUnavailableException ex) {
			return true;
		}
	}

}
