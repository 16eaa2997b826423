package dev.authstarter.accountpage.internal;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;

import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.internal.account.AccountAction;
import dev.authstarter.web.internal.account.AccountRequest;
import dev.authstarter.web.internal.account.AccountSection;
import org.jspecify.annotations.Nullable;

import org.springframework.core.OrderComparator;

/** Combines the sections of the account page, in their order. */
final class AccountSections {

	private final List<AccountSection> sections;

	private final Map<String, SectionAction> actions = new HashMap<>();

	AccountSections(List<AccountSection> sections) {
		this.sections = sections.stream().sorted(OrderComparator.INSTANCE).toList();
		for (AccountSection section : this.sections) {
			section.actions().forEach((action) -> this.actions.put(action.name(), new SectionAction(section, action)));
		}
	}

	Optional<AccountAction> action(@Nullable String name) {
		return Optional.ofNullable(this.actions.get(name)).map(SectionAction::action);
	}

	Map<String, Object> prompt(AccountAction action, AccountRequest request) {
		SectionAction prompt = this.actions.get(action.prompt());
		return (prompt != null) ? prompt.section().prompt(prompt.action().name(), request) : Map.of();
	}

	boolean resume(Map<String, String> saved, AccountRequest request) {
		return this.sections.stream().anyMatch((section) -> section.resume(saved, request));
	}

	Optional<Reply> withoutSession(RouteRequest route) {
		return this.sections.stream().flatMap((section) -> section.withoutSession(route).stream()).findFirst();
	}

	Map<String, Object> json(AccountRequest request) {
		Map<String, Object> account = new TreeMap<>();
		this.sections.forEach((section) -> account.putAll(section.json(request)));
		return account;
	}

	Reply.View page(Map<String, Object> values, AccountRequest request) {
		Reply.View page = this.sections.stream()
			.flatMap((section) -> section.pageFor(values, request).stream())
			.findFirst()
			.orElseGet(() -> defaultPage(values));
		Map<String, Object> model = new HashMap<>();
		this.sections.forEach((section) -> model.putAll(section.model(request.session())));
		model.put("account", json(request));
		model.put("accountSections",
				this.sections.stream().flatMap((section) -> Stream.ofNullable(section.template())).toList());
		model.putAll(page.model());
		return new Reply.View(page.name(), 200, model);
	}

	private Reply.View defaultPage(Map<String, Object> values) {
		SectionAction confirmed = (values.get("confirm") instanceof String name) ? this.actions.get(name) : null;
		return (confirmed == null) ? new Reply.View("account", 200, values)
				: new Reply.View("account-confirm", 200, values).with("confirmSection",
						Objects.requireNonNull(confirmed.section().template()));
	}

	private record SectionAction(AccountSection section, AccountAction action) {
	}

}
