package dev.authstarter.console.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

import dev.authstarter.account.AccountBlock;
import dev.authstarter.account.Accounts;
import dev.authstarter.factor.Factor;
import dev.authstarter.factor.Factors;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.lifecycle.SessionDevices;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.ClientDisplayNames;
import dev.authstarter.web.internal.page.PageMessages;

/**
 * Describes an account as JSON, which its page also reads. It holds no secret, and no
 * data of the application's own.
 */
record AccountDetails(Accounts accounts, SessionRepository sessions, Factors factors, List<AccountSection> sections,
		PageMessages messages, Optional<ClientDisplayNames> clients) {

	Map<String, Object> describe(TargetAccount target, RouteRequest route) {
		Map<Boolean, List<SessionRow>> byIsApp = target.subjects()
			.stream()
			.flatMap(this.sessions::findBySubject)
			.distinct()
			.sorted(Comparator.comparingLong(SessionRow::renewedAt).reversed())
			.collect(Collectors
				.partitioningBy((row) -> this.sections.stream().anyMatch((section) -> section.lists(row))));
		List<SessionRow> own = byIsApp.getOrDefault(false, List.of());
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("subject", target.subject());
		json.put("name", target.name());
		json.put("subjects", target.knownSubjects());
		json.put("addresses", target.account().addresses());
		json.put("identities", target.account().identities());
		json.put("block", this.accounts.findBlock(target.subject()).map(AccountDetails::block).orElse(null));
		json.put("devices", devices(own));
		json.put("factors",
				target.subjects()
					.stream()
					.flatMap((subject) -> this.factors.list(subject).stream())
					.distinct()
					.map(AccountDetails::factor)
					.toList());
		json.put("apps", apps(byIsApp.getOrDefault(true, List.of()), route));
		json.put("apiKeys", own.stream().filter((row) -> !SessionDevices.isDevice(row)).map(this::session).toList());
		return json;
	}

	private static Map<String, Object> block(AccountBlock block) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("since", block.since().toString());
		json.put("until", block.until().map(Instant::toString).orElse(null));
		json.put("reason", block.reason().orElse(null));
		return json;
	}

	/** A device is described by its browser's own session, or else by its latest one. */
	private List<Map<String, Object>> devices(List<SessionRow> rows) {
		return rows.stream()
			.filter(SessionDevices::isDevice)
			.collect(Collectors.groupingBy(SessionDevices::idOf, LinkedHashMap::new, Collectors.toList()))
			.values()
			.stream()
			.map((ofDevice) -> session(
					ofDevice.stream().filter(SessionRow::belongsToBrowser).findFirst().orElse(ofDevice.get(0))))
			.toList();
	}

	private Map<String, Object> session(SessionRow row) {
		SessionRow.Source source = row.source();
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("id", row.id());
		json.put("type", row.type());
		json.put("device", (source.userAgent() != null)
				? new DeviceNames(this.messages).of(source.userAgent(), Locale.ENGLISH) : null);
		json.put("provider", source.provider());
		json.put("clientName",
				Optional.ofNullable(source.clientId())
					.map((id) -> this.clients.map((names) -> names.of(id)).orElse(id))
					.orElse(null));
		json.put("mfa", row.assurance().hasSecondFactor());
		json.put("createdAt", Instant.ofEpochSecond(row.createdAt()).toString());
		json.put("renewedAt", Instant.ofEpochSecond(row.renewedAt()).toString());
		json.put("expiresAt", Instant.ofEpochSecond(row.expiresAt()).toString());
		return json;
	}

	private static Map<String, Object> factor(Factor factor) {
		Map<String, Object> json = new LinkedHashMap<>();
		json.put("kind", factor.kind().name().toLowerCase(Locale.ROOT));
		json.put("name", factor.name().orElse(null));
		json.put("createdAt", factor.createdAt().toString());
		json.put("lastUsedAt", factor.lastUsedAt().map(Instant::toString).orElse(null));
		return json;
	}

	/** The connected apps as the owner's account page has them. */
	private List<?> apps(List<SessionRow> rows, RouteRequest route) {
		Map<String, SessionRow> bySubject = new LinkedHashMap<>();
		rows.forEach((row) -> bySubject.putIfAbsent(row.subject(), row));
		List<Object> apps = new ArrayList<>();
		for (SessionRow row : bySubject.values()) {
			for (AccountSection section : this.sections) {
				if (section.lists(row)
						&& section.json(new AccountRequest(row, route)).get("apps") instanceof List<?> listed) {
					apps.addAll(listed);
				}
			}
		}
		return apps.stream().distinct().toList();
	}

}
