package dev.authstarter.console.internal;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.account.Accounts;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.factor.Factors;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.Sessions;
import org.jspecify.annotations.Nullable;

/** Checks, records and performs the actions. */
record ConsoleActions(StaffCheck staffCheck, ImpersonationCheck impersonation, ConsoleAudit audit, Accounts accounts,
		Sessions sessions, Factors factors, SessionContext context, AuthClock clock) {

	Offer offer(TargetAccount target, StaffSession actor) {
		List<ConsoleAction> actions = new ArrayList<>();
		try {
			this.staffCheck.requireNotStaff(target, actor);
			actions.addAll(List.of(ConsoleAction.SIGN_OUT, ConsoleAction.UNLOCK, ConsoleAction.RESET_FACTORS,
					ConsoleAction.EXPORT,
					this.accounts.findBlock(target.subject()).isPresent() ? ConsoleAction.UNBLOCK : ConsoleAction.BLOCK,
					ConsoleAction.DELETE));
			this.impersonation.requireRecord(target, actor);
			actions.add(0, ConsoleAction.IMPERSONATE);
			return new Offer(actions, null);
		}
		catch (ConsoleException ex) {
			return new Offer(actions, ex.getMessage());
		}
	}

	/** Throws if the action would be refused. */
	void check(ConsoleAction action, TargetAccount target, StaffSession actor) {
		this.staffCheck.requireNotStaff(target, actor);
		if (action == ConsoleAction.IMPERSONATE) {
			this.impersonation.requireRecord(target, actor);
		}
	}

	/** Returns the account's data for an export, and otherwise empty. */
	Optional<Map<String, Object>> perform(ConsoleAction action, TargetAccount target, StaffSession actor,
			ActionForm form) {
		try {
			check(action, target, actor);
			this.audit.begin(action, target, actor, form.reason());
			return run(action, target, actor, form);
		}
		catch (RuntimeException ex) {
			this.audit.failed(action, target, actor, form.reason());
			throw ex;
		}
	}

	private Optional<Map<String, Object>> run(ConsoleAction action, TargetAccount target, StaffSession actor,
			ActionForm form) {
		switch (action) {
			case IMPERSONATE ->
				this.context.impersonate(this.impersonation.requireRecord(target, actor), form.reason());
			case SIGN_OUT -> target.subjects()
				.forEach(form.revokeKeys() ? this.sessions::revokeAll : this.sessions::revokeAllDevices);
			case UNLOCK -> this.accounts.unlock(target.subject());
			case RESET_FACTORS -> resetFactors(target);
			case BLOCK -> block(target, form);
			case UNBLOCK -> this.accounts.unblock(target.subject());
			case DELETE -> this.accounts.delete(target.subject());
			case EXPORT -> {
				return Optional.of(this.accounts.export(target.subject()));
			}
		}
		return Optional.empty();
	}

	/**
	 * Sessions are revoked first, so that a failure leaves none beside a weaker account,
	 * and again for those that the old factors have created meanwhile. Unlike
	 * {@link Factors#removeAll}, single removals keep the account's indexes.
	 */
	private void resetFactors(TargetAccount target) {
		target.subjects().forEach(this.sessions::revokeAll);
		for (String subject : target.subjects()) {
			this.factors.list(subject).forEach((factor) -> this.factors.remove(subject, factor.id()));
		}
		target.subjects().forEach(this.sessions::revokeAll);
	}

	private void block(TargetAccount target, ActionForm form) {
		Duration duration = form.duration();
		if (duration != null) {
			this.accounts.block(target.subject(), form.reason(), this.clock.get().instant().plus(duration));
		}
		else {
			this.accounts.block(target.subject(), form.reason());
		}
	}

	/**
	 * The actions on an account's page.
	 *
	 * @param restriction why some or all of them are missing
	 */
	record Offer(List<ConsoleAction> actions, @Nullable String restriction) {

	}

}
