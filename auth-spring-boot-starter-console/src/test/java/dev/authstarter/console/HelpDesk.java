package dev.authstarter.console;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.account.AccountData;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionAuthorities;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.TestApp;

import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** An application with a user table, in which an id signs in at once. */
@RestController
class HelpDesk implements AccountSearch, AccountData {

	static final String SUPPORT = "ROLE_SUPPORT";

	final Map<String, Member> users = new ConcurrentHashMap<>();

	final List<String> deleted = new CopyOnWriteArrayList<>();

	/** Whether the user table answers {@link #findSessionRecord}. */
	volatile boolean hasRecords = true;

	static TestApp.Builder app() {
		return TestApp.with(HelpDesk.class).bean(SecurityNoticeSender.class, (notice) -> {
		})
			.properties("auth.keys.algorithm=ES256", "auth.second-factor.mode=optional", "auth.audit.enabled=true",
					"auth.console.authority=" + SUPPORT, "auth.console.impersonation-authorities=ROLE_CUSTOMER",
					"auth.limits.requests-per-ip=10000");
	}

	String add(String name, String... authorities) {
		String id = UUID.randomUUID().toString();
		this.users.put(id, new Member(id, name, List.of(authorities)));
		return id;
	}

	@Bean
	SessionTypes sessionTypes() {
		return SessionTypes.of(Member.class);
	}

	@Bean
	Provider instant() {
		return new Provider() {
			@Override
			public String name() {
				return "instant";
			}

			@Override
			public Outcome authorize(Flow flow) {
				String id = flow.parameters().get("id");
				return Outcome.finish(Identity.withSubject(id)
					.provenEmail(flow.parameters().getOrDefault("mailbox", id) + "@example.com")
					.build());
			}
		};
	}

	@Bean
	SignInHandler signInHandler() {
		return (signIn) -> SignInResult.session(this.users.get(signIn.identity().subject()));
	}

	@Override
	public List<Match> search(String text, int limit) {
		return this.users.values()
			.stream()
			.filter((user) -> user.name().contains(text))
			.limit(limit)
			.map((user) -> new Match(user.id(), user.name()))
			.toList();
	}

	@Override
	public Optional<Member> findSessionRecord(String subject) {
		return Optional.ofNullable(this.users.get(subject)).filter((any) -> this.hasRecords);
	}

	@Override
	public void delete(String subject) {
		this.deleted.add(subject);
		this.users.remove(subject);
	}

	@Override
	public Map<String, ?> export(String subject) {
		return Map.of("orders", List.of("Tea"));
	}

	@GetMapping("/")
	String home(@AuthSession Member member) {
		return member.id();
	}

	@SessionType("member")
	record Member(@SessionSubject String id, String name, List<String> authorities) implements SessionAuthorities {
	}

}
