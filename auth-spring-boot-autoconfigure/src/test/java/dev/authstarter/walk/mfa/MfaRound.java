package dev.authstarter.walk.mfa;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.walk.mfa.WalkApplication.Target;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;

/** New people and browsers, and the moves that one seed chooses for them. */
final class MfaRound {

	private static final int MOVES = 70;

	private final List<String> journal = new ArrayList<>();

	private final List<Token> tokens = new ArrayList<>();

	/** The latest sign-in in each browser, which single sign-on may remember. */
	private final Map<Visitor, Login> remembered = new HashMap<>();

	/** How each browser came by its session at the site. */
	private final Map<Visitor, Login> sessions = new HashMap<>();

	private final List<Account> accounts;

	private final List<Visitor> browsers;

	private final List<Target> targets;

	private final TestApp app;

	private final boolean required;

	private final long seed;

	private final Random dice;

	private final Set<String> seen;

	MfaRound(TestApp app, boolean required, boolean handler, long seed, Set<String> seen) {
		this.app = app;
		this.required = required;
		this.seed = seed;
		this.dice = new Random(seed * 0x9E3779B97F4A7C15L);
		this.seen = seen;
		this.targets = handler ? List.of(Target.values()) : List.of(Target.SITE, Target.CLIENT);
		this.accounts = Stream.of("ada", "bob").map((name) -> new Account(name + seed + "@example.com")).toList();
		this.browsers = Stream.generate(app::visitor).limit(3).toList();
	}

	void play() {
		this.accounts.forEach((account) -> passwords().add(account.email, account.password));
		List<Runnable> moves = List.of(this::signIn, this::signIn, this::signIn, this::signIn, this::recall,
				this::changeFactors, this::changeFactors, this::replace);
		try {
			for (int move = 0; move < MOVES; move++) {
				this.app.clock().advance(Duration.ofSeconds((this.dice.nextInt(15) == 0) ? 700 : 35));
				pick(moves).run();
				this.accounts.forEach((account) -> assertThat(passwords().find(account.email).orElse(null))
					.as("the password of %s", account)
					.isEqualTo(account.password));
			}
		}
		catch (AssertionError | RuntimeException ex) {
			throw new AssertionError("%s%nSeed %d: %s".formatted(String.join("\n", this.journal), this.seed, ex), ex);
		}
	}

	private void signIn() {
		Account account = pick(this.accounts);
		Visitor browser = pick(this.browsers);
		Target target = (this.dice.nextInt(3) == 0) ? Target.SITE : pick(this.targets);
		Way way = pick(List.of(Way.CODE, Way.CODE, Way.PASSWORD, Way.RESET, Way.REGISTRATION));
		boolean owner = this.dice.nextInt(5) < 3;
		note(browser, "%s of %s by %s for %s".formatted(owner ? "the owner" : "a thief", account, way, target));
		if (way == Way.REGISTRATION) {
			passwords().delete(account.email);
			account.password = null;
			// Deleting a password ends no session, and a later password knows none of
			// them.
			this.tokens.replaceAll((token) -> (token.account() == account)
					? new Token(account, token.browser(), token.target(), token.secret(), token.withFactor(), false)
					: token);
		}
		else if (way == Way.PASSWORD && account.password == null) {
			return;
		}
		boolean mustHave = this.required || target == Target.STRICT;
		boolean setsPassword = way == Way.RESET || way == Way.REGISTRATION;
		account.reliedOn |= target == Target.STRICT && account.hasAnyFactor();
		String cookie = browser.cookies().get("auth-token");
		String password = setsPassword ? "a password for move " + this.journal.size() : account.password;
		Answer answer = firstFactor(browser, target, way, account.email, password);
		boolean due = account.isFactorDue(mustHave, setsPassword);
		boolean setUp = mustHave && !account.hasAnyFactor() && target != Target.RESPONSE;
		if (setUp && target == Target.NO_SUBJECT) {
			assertThat(answer.location()).as("%s", answer).contains("error=");
			return;
		}
		assertThat(has(answer, "a.secret")).as("a set-up at %s", answer).isEqualTo(setUp);
		assertThat(has(answer, "[value=cancel]")).as("a question at %s", answer).isEqualTo(due || setUp);
		if ((due || setUp) && !owner) {
			String flow = flowOf(answer);
			for (String action : List.of("continue", "skip", "passkey-remove", pick(List.of("cancel", "verify")))) {
				assertThat(codeIn(browser.post(AccountScript.FACTOR, "flow", flow, "action", action))).isNull();
			}
			assertThat(browser.cookies().get("auth-token")).satisfiesAnyOf((now) -> assertThat(now).isEqualTo(cookie),
					(now) -> assertThat(sessionId(now)).isEqualTo(sessionId(cookie)));
			this.seen.addAll(List.of("stopped " + way, "stopped at " + target));
			return;
		}
		if (due || setUp) {
			answer = setUp ? setUpApp(account, answer) : passFactor(account, answer);
			account.reliedOn |= target == Target.STRICT;
			this.seen.add("passed " + way);
		}
		account.password = password;
		if (way == Way.RESET) {
			expectEnded("a reset", (token) -> token.account() == account && token.withPassword());
		}
		admit(browser, target, new Login(account, due || setUp, way, this.app.clock().instant(), false), goOn(answer));
	}

	private Answer firstFactor(Visitor browser, Target target, Way way, String email, String password) {
		Answer chooser = follow(browser.get((target == Target.SITE) ? "/auth?prompt=login"
				: target.at(this.app).authorizeUrl("provider", "", "prompt", "login")));
		Answer form = chooser.click((way == Way.CODE) ? "[data-provider=code]" : "[data-provider=password]");
		return follow(switch (way) {
			case CODE -> form.submit("email", email).submit("code", mailed());
			case PASSWORD -> form.submit("email", email, "password", password);
			case RESET -> browser.get("/auth/password/change?flow=" + flowOf(form))
				.submit("email", email)
				.submit("code", mailed())
				.submit("password", password, "repeat", password);
			case REGISTRATION -> browser.get("/auth/password/register?flow=" + flowOf(form))
				.submit("email", email, "password", password, "repeat", password)
				.submit("code", mailed());
		});
	}

	private Answer setUpApp(Account account, Answer page) {
		account.app = new AuthenticatorApp(page.html().select("a.secret").attr("href"), this.app.clock());
		Answer codes = follow(page.submit("code", account.app.code()));
		expectEnded("a new factor", (token) -> token.account() == account && !token.withFactor());
		return codes;
	}

	private Answer passFactor(Account account, Answer page) {
		Visitor browser = page.visitor();
		if (account.app != null) {
			return follow(page.submit("action", "verify", "code", account.app.code()));
		}
		JsonNode options = AccountScript.call(browser, AccountScript.FACTOR, "options", "flow", flowOf(page)).json();
		return follow(browser.post(AccountScript.FACTOR, "flow", flowOf(page), "action", "verify", "credential",
				account.passkey.get(options)));
	}

	/** Past the recovery codes and the review of passkeys. */
	private Answer goOn(Answer first) {
		Answer answer = first;
		for (int pages = 0; pages < 2 && answer.status() == 200; pages++) {
			answer = follow(answer.submit("action", "continue"));
		}
		return answer;
	}

	private void admit(Visitor browser, Target target, Login login, Answer answer) {
		assertThat(answer.status()).as("%s", answer).isEqualTo(303);
		if (target == Target.RESPONSE) {
			assertThat(answer.location()).endsWith("code=own&email=" + login.account().email);
			return;
		}
		if (expectEnded("another person's sign-in",
				(token) -> token.browser() == browser && token.account() != login.account())) {
			this.seen.add("second person");
		}
		this.remembered.put(browser, login);
		if (target == Target.SITE) {
			this.sessions.put(browser, login);
		}
		keep(browser, target, login, (target == Target.SITE) ? browser.cookies().get("auth-token")
				: OAuthApp.refreshToken(target.at(this.app).exchange(codeIn(answer)).json()));
	}

	/** Whoever sits at a browser asks for a client, and shows nothing. */
	private void recall() {
		Visitor browser = pick(this.browsers);
		Target target = pick(this.targets.subList(1, this.targets.size()));
		note(browser, "somebody opens " + target);
		Answer answer = follow(browser.get(target.at(this.app).authorizeUrl("provider", "")));
		Login login = this.remembered.get(browser);
		if (has(answer, "[data-provider]")) {
			return;
		}
		Account account = login.account();
		account.reliedOn |= target == Target.STRICT && account.hasAnyFactor();
		if (codeIn(answer) == null) {
			return;
		}
		assertThat(login.withFactor() || !account.isFactorDue(this.required || target == Target.STRICT, false))
			.as("%s has passed the factor that is due", login)
			.isTrue();
		if (target != Target.RESPONSE) {
			JsonNode reply = target.at(this.app).exchange(codeIn(answer)).json();
			assertThat(OAuthApp.claims(OAuthApp.access(reply)).at("/properties/email").asString())
				.isEqualTo(account.email);
			keep(browser, target, login, OAuthApp.refreshToken(reply));
			this.seen.add("remembered");
		}
	}

	private void changeFactors() {
		Visitor browser = pick(this.browsers);
		if (!isSignedIn(browser)) {
			return;
		}
		Login login = this.sessions.get(browser);
		Account account = login.account();
		note(browser, login + " changes a factor");
		AccountScript page = new AccountScript(browser, this.app.clock());
		boolean allowed = !login.byReplace() && login.at().plusSeconds(600).compareTo(this.app.clock().instant()) >= 0
				&& (login.withFactor() || !account.isFactorDue(this.required, true));
		assertThat(page.act("totp-begin").status() == 200).as("%s may change factors", login).isEqualTo(allowed);
		this.seen.add(allowed ? "changed" : login.byReplace() ? "change refused after replace" : "change refused");
		if (!allowed) {
			return;
		}
		// One that was added with a password would not outlast that.
		if (account.passkey == null && login.way() == Way.CODE) {
			account.passkey = page.addPasskey();
		}
		else if (account.app != null && !this.required && this.dice.nextBoolean()) {
			assertThat(page.act("second-factor-off").status()).isEqualTo(200);
			account.app = null;
			account.reliedOn &= account.hasAnyFactor();
		}
		else {
			account.app = page.addApp().app();
			expectEnded("a new factor", (token) -> token.account() == account && !token.withFactor());
			Login stronger = new Login(account, true, login.way(), login.at(), false);
			this.sessions.put(browser, stronger);
			keep(browser, Target.SITE, stronger, browser.cookies().get("auth-token"));
		}
	}

	/** As staff who act for a customer. */
	private void replace() {
		Visitor browser = pick(this.browsers);
		if (!this.targets.contains(Target.STRICT) || !isSignedIn(browser)) {
			return;
		}
		Account other = this.accounts.get(1 - this.accounts.indexOf(this.sessions.get(browser).account()));
		note(browser, "replace into " + other);
		boolean stopped = this.required || other.isFactorDue(false, false);
		assertThat(browser.post("/as", "email", other.email).body()).isEqualTo(stopped ? "public" : "user");
		Login login = new Login(other, false, Way.CODE, this.app.clock().instant(), true);
		if (stopped) {
			Answer page = follow(browser.get(AccountScript.FACTOR));
			assertThat(has(page, "a.secret")).as("a set-up for %s", other).isFalse();
			this.seen.add("replace stopped");
			if (!other.hasAnyFactor() || this.dice.nextBoolean()) {
				browser.post("/auth/logout");
				return;
			}
			goOn(passFactor(other, page));
		}
		this.sessions.put(browser, login);
	}

	private void keep(Visitor browser, Target target, Login login, String secret) {
		this.tokens
			.add(new Token(login.account(), browser, target, secret, login.withFactor(), login.way() != Way.CODE));
	}

	/**
	 * @return whether there was any such token
	 */
	private boolean expectEnded(String cause, Predicate<Token> which) {
		for (Token token : this.tokens.stream().filter(which).toList()) {
			Visitor copy = this.app.visitor();
			copy.cookies().put("auth-token", token.secret());
			assertThat((token.target() == Target.SITE) ? isSignedIn(copy)
					: token.target().at(this.app).refresh(token.secret()).status() == 200)
				.as("the token of %s for %s works after %s", token.account(), token.target(), cause)
				.isFalse();
		}
		return this.tokens.removeIf(which);
	}

	/** Follows redirects for as long as they stay on the auth routes. */
	private Answer follow(Answer answer) {
		return Objects.toString(answer.location()).startsWith(this.app.url("/auth"))
				? follow(answer.visitor().get(answer.location())) : answer;
	}

	private static boolean isSignedIn(Visitor browser) {
		return browser.fetch("/auth/session").json().has("subject");
	}

	private static String sessionId(String token) {
		return OAuthApp.claims(token).get("sid").asString();
	}

	private static boolean has(Answer answer, String selector) {
		return answer.html().selectFirst(selector) != null;
	}

	private static String flowOf(Answer page) {
		return page.html().select("[name=flow]").val();
	}

	private static String codeIn(Answer answer) {
		return (answer.location() != null) ? Answer.query(answer.location()).get("code") : null;
	}

	private String mailed() {
		return this.app.bean(RecordingMessageSender.class).last().secret();
	}

	private PasswordStore passwords() {
		return this.app.bean(PasswordStore.class);
	}

	private <T> T pick(List<T> choices) {
		return choices.get(this.dice.nextInt(choices.size()));
	}

	private void note(Visitor browser, String move) {
		this.journal.add("browser " + this.browsers.indexOf(browser) + ": " + move);
	}

	private enum Way {

		CODE, PASSWORD, RESET, REGISTRATION

	}

	private record Login(Account account, boolean withFactor, Way way, Instant at, boolean byReplace) {
	}

	/**
	 * @param secret a cookie's value, or a refresh token
	 */
	private record Token(Account account, Visitor browser, Target target, String secret, boolean withFactor,
			boolean withPassword) {
	}

}
