package dev.authstarter.audit.internal;

import java.time.Instant;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;

import dev.authstarter.account.internal.AccountResolver;
import dev.authstarter.account.internal.ResolvedAccount;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.ClientAddress;
import dev.authstarter.internal.http.CookieSpec;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.cookie.RequestSession;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.completion.PendingSignInState;
import dev.authstarter.signin.internal.completion.SignInListener;
import dev.authstarter.signin.internal.flow.ActiveFlow;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.account.TemplateDates;
import dev.authstarter.web.internal.page.PageMessages;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.util.StringUtils;

/**
 * Emails an account's owner when a sign-in completes in a browser that the account has
 * not used. A browser is identified by a random cookie, which all of its users share.
 */
final class NewDeviceNotifier implements SignInListener {

	private static final Pattern BROWSER_ID = Pattern.compile("[\\w-]{22}");

	private final CookieSpec cookie;

	private final KnownDeviceRepository devices;

	private final KnownBrowsers knownBrowsers;

	private final AccountResolver accounts;

	private final SessionRepository sessions;

	private final SecurityNotifier notifier;

	private final DeviceNames names;

	NewDeviceNotifier(Site site, KnownDeviceRepository devices, KnownBrowsers knownBrowsers, AccountResolver accounts,
			SessionRepository sessions, SecurityNotifier notifier, PageMessages messages) {
		// A provider may return by a cross-site POST.
		this.cookie = CookieSpec.of(site, "auth-seen", site.origin().secure() ? "None" : "Lax", null);
		this.devices = devices;
		this.knownBrowsers = knownBrowsers;
		this.accounts = accounts;
		this.sessions = sessions;
		this.notifier = notifier;
		this.names = new DeviceNames(messages);
	}

	@Override
	public void onSignedIn(PendingSignInState pending, SessionRow row, ActiveFlow flow) {
		// Single sign-on reuses a sign-in in this browser.
		if (pending.has(PendingSignInState.REMEMBERED)) {
			return;
		}
		Optional<String> presented = this.cookie.values(flow.request())
			.stream()
			.filter(BROWSER_ID.asMatchPredicate())
			.findFirst();
		String browser = presented.orElseGet(() -> Bytes.randomText(16));
		this.cookie.set(flow.response(), browser, KnownDeviceRepository.LIFETIME);
		if (presented.isPresent() && this.devices.renew(row.subject(), browser)) {
			return;
		}
		ResolvedAccount account = this.accounts.resolve(row.subject());
		Optional<String> email = recipientOf(row, account);
		if (email.isPresent() && !isKnown(browser, pending, account, flow.request()) && hasOtherDevice(account, row)) {
			send(email.get(), browser, row, flow);
		}
		else {
			this.devices.add(row.subject(), browser);
		}
		if (this.sessions.findById(row.id()).isEmpty()) {
			// The account may have been deleted meanwhile.
			this.devices.remove(row.subject(), browser);
		}
	}

	private static Optional<String> recipientOf(SessionRow row, ResolvedAccount account) {
		return Optional.ofNullable(row.source().email())
			.filter(StringUtils::hasLength)
			.or(() -> account.addresses().stream().filter((address) -> address.contains("@")).findFirst());
	}

	/** The last two checks recognise browsers from before the notice was turned on. */
	private boolean isKnown(String browser, PendingSignInState pending, ResolvedAccount account,
			HttpServletRequest request) {
		return account.subjects().stream().anyMatch((subject) -> this.devices.contains(subject, browser))
				|| pending.provenAccounts().stream().anyMatch((name) -> this.knownBrowsers.isKnown(name, request))
				|| RequestSession.of(request)
					.filter((found) -> !found.bearer())
					.map(RequestSession::session)
					.filter((session) -> session.actor().isEmpty() && account.subjects().contains(session.subject()))
					.isPresent();
	}

	/** False at an account's first sign-in. */
	private boolean hasOtherDevice(ResolvedAccount account, SessionRow row) {
		return account.subjects()
			.stream()
			.anyMatch((subject) -> this.devices.hasAny(subject) || this.sessions.findBySubject(subject)
				.anyMatch((other) -> !other.id().equals(row.id()) && other.source().provider() != null));
	}

	/**
	 * The browser stays unknown unless the notice is sent, so a later sign-in sends it.
	 */
	private void send(String email, String browser, SessionRow row, ActiveFlow flow) {
		String client = ClientAddress.of(flow.request()) + " " + Requests.userAgent(flow.request());
		if (!this.devices.countNotice(row.subject(), client) || !this.devices.add(row.subject(), browser)) {
			return;
		}
		try {
			this.notifier.send(email, "new-device", flow.locale(), details(row, flow));
		}
		catch (RuntimeException ex) {
			this.devices.remove(row.subject(), browser);
			throw ex;
		}
	}

	private Map<String, String> details(SessionRow row, ActiveFlow flow) {
		Map<String, String> details = new LinkedHashMap<>();
		details.put("device", this.names.of(Requests.userAgent(flow.request()), flow.locale()));
		details.put("time", TemplateDates.inUtc(Instant.ofEpochSecond(row.createdAt()), flow.locale()));
		Optional.ofNullable(ClientAddress.full(flow.request())).ifPresent((ip) -> details.put("ip", ip));
		return details;
	}

}
