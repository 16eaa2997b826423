package dev.authstarter.audit.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.event.internal.DefaultAuthEvent;
import dev.authstarter.factor.FactorChangedEvent;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.ClientDisplayNames;
import dev.authstarter.web.internal.page.PageMessages;

/**
 * The account's history on the account page.
 */
record RecentActivitySection(DefaultAuthEventHistory history, AccountResolver accounts, PageMessages messages,
		ClientDisplayNames clients) implements AccountSection {

	private static final String TEXTS = "auth.history.";

	@Override
	public int getOrder() {
		return 60;
	}

	@Override
	public String template() {
		return "account-history";
	}

	@Override
	public List<AccountAction> actions() {
		return List.of();
	}

	@Override
	public Map<String, ?> json(AccountRequest request) {
		List<String> subjects = this.accounts.resolve(request.session().subject()).subjects();
		List<DefaultAuthEvent> events = this.history.findForOwner(subjects);
		Set<String> signedOut = events.stream()
			.filter((event) -> event.type().equals(AuthEvent.SIGNED_OUT))
			.flatMap((event) -> event.sessionId().stream())
			.collect(Collectors.toSet());
		return Map.of("history", events.stream().map((event) -> {
			Map<String, String> entry = describe(event, request.locale());
			if (!isImplied(event, signedOut)) {
				entry.put("description", this.messages.get(textOf(event, subjects), request.locale()));
			}
			return entry;
		}).toList());
	}

	private Map<String, String> describe(DefaultAuthEvent event, Locale locale) {
		Map<String, String> entry = event.toMap();
		event.userAgent().ifPresent((agent) -> entry.put("device", new DeviceNames(this.messages).of(agent, locale)));
		event.clientId().ifPresent((clientId) -> entry.put("clientName", this.clients.of(clientId)));
		return entry;
	}

	/** Such an event would tell the user nothing new, and gets no line on the page. */
	private static boolean isImplied(AuthEvent event, Set<String> signedOut) {
		return (event.type().equals(AuthEvent.SESSION_CREATED) && event.actor().isEmpty())
				|| (event.type().equals(AuthEvent.SESSION_REVOKED)
						&& event.sessionId().filter(signedOut::contains).isPresent());
	}

	static String textOf(AuthEvent event, List<String> subjects) {
		String type = event.type();
		if (event.actor().filter(subjects::contains).isPresent()
				&& event.subject().filter(subjects::contains).isEmpty()) {
			return TEXTS + "as-actor";
		}
		if (event.outcome() == AuthEvent.Outcome.FAILURE) {
			return TEXTS
					+ (Set.of(AuthEvent.SIGN_IN_FAILED, AuthEvent.FACTOR_FAILED).contains(type) ? type : "refused");
		}
		return switch (type) {
			case AuthEvent.PASSWORD_CHANGED -> "auth.notice.password-changed";
			case AuthEvent.PASSWORD_RESET -> "auth.notice.password-set";
			case AuthEvent.FACTOR_CHANGED -> factorTextOf(event.detail().orElse(""));
			case AuthEvent.SESSION_CREATED -> TEXTS + AuthEvent.IMPERSONATION_STARTED;
			case AuthEvent.SIGNED_IN, AuthEvent.SIGNED_OUT, AuthEvent.SESSION_REVOKED, AuthEvent.REGISTERED,
					AuthEvent.EMAIL_CHANGED, AuthEvent.CONSENT_GIVEN, AuthEvent.CONSENT_REMOVED,
					AuthEvent.API_KEY_CREATED, AuthEvent.ACCOUNT_BLOCKED, AuthEvent.ACCOUNT_UNBLOCKED,
					AuthEvent.ACCOUNT_UNLOCKED, AuthEvent.ACCOUNT_EXPORTED, AuthEvent.IMPERSONATION_STARTED,
					AuthEvent.IMPERSONATION_ENDED, AuthEvent.CONSOLE_ACTION ->
				TEXTS + type;
			default -> TEXTS + "other";
		};
	}

	/** A node of a later release may have stored a change that this one does not know. */
	private static String factorTextOf(String detail) {
		return Stream.of(FactorChangedEvent.Change.values())
			.filter((change) -> change.name().equalsIgnoreCase(detail))
			.map((change) -> "auth.notice." + FactorChanges.noticeKindOf(change))
			.findFirst()
			.orElse(TEXTS + "other");
	}

}
