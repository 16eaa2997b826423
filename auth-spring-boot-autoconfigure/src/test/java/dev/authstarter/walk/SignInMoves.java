package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.signin.SignIn;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

import static org.assertj.core.api.Assertions.assertThat;

/** Begins sign-ins, leaves them half-way, and takes them up again. */
final class SignInMoves {

	private static final int MAX_TABS = 6;

	private static final String SWITCH = "a[href*='action=switch']";

	private final WalkContext context;

	private final Model model;

	private final SignInResponseVerifier responses;

	private final FirstFactors firstFactors;

	private final StepMoves stepMoves;

	private int tabsOpened;

	private Client agent;

	private Instant agentLasts = Instant.MIN;

	SignInMoves(WalkContext context, TokenMoves tokens) {
		this.context = context;
		this.model = context.model;
		this.responses = new SignInResponseVerifier(context, tokens);
		this.firstFactors = new FirstFactors(context, this.responses);
		this.stepMoves = new StepMoves(context, this.responses, this.firstFactors);
	}

	void signIn(SignInMethod method) {
		Person person = this.context.prefer(this.model.people.stream()
			.filter((each) -> method != SignInMethod.PASSKEY || !each.passkeys.isEmpty())
			.toList(), (each) -> method != SignInMethod.RESET || !each.passkeys.isEmpty());
		Browser browser = this.context.prefer(this.model.browsers,
				(each) -> each.isTrustedBy(person, this.context.now()).possible() || this.context.chance(30));
		Tab tab = newTab(browser, this.context.chance(55) ? null : anyClient());
		tab.person = person;
		tab.method = method;
		// A passkey that is required without being turned on is MfaRandomWalkTests'
		// subject.
		tab.wantsTwoFactors = method != SignInMethod.RESET && !tab.isForDevice() && this.context.chance(10)
				&& (method != SignInMethod.PASSKEY || person.hasSecondFactor());
		tab.page = this.context.prepare(
				tab + ": " + person + " asks to sign in" + (tab.wantsTwoFactors ? " twice" : ""),
				entrance(tab, "login"));
		if (SignInStage.of(tab.page, false) != SignInStage.CHOOSER && tab.isForDevice()) {
			// A device cannot ask for a new sign-in, so a recent one has been taken.
			return;
		}
		if (tab.page.html().selectFirst(SWITCH) != null && (browser.session.person() != person || tab.isForDevice())) {
			// The browser's session has been asked to confirm who it is, and for a device
			// only by the methods that its account has used.
			tab.page = this.context.prepare(tab + ": uses another account", () -> tab.page.click(SWITCH));
		}
		assertThat(SignInStage.of(tab.page, false)).isEqualTo(SignInStage.CHOOSER);
		this.firstFactors.prepare(tab);
		keep(tab);
		if (method == SignInMethod.PASSKEY || this.context.chance(90)) {
			proceed(tab);
		}
		if (method == SignInMethod.PASSKEY && tab.signInStage == SignInStage.FORM) {
			// Its button works on a page of any age, if need be by beginning another
			// flow.
			this.model.tabs.remove(tab);
		}
	}

	/** Asks for a session with no new sign-in. */
	void recall() {
		Instant now = this.context.now();
		Browser browser = this.context.prefer(this.model.browsers, (each) -> isAlive(each.remembered));
		Tab tab = newTab(browser, (!isAlive(browser.session) && this.context.chance(40)) ? null : anyClient());
		boolean sessionCounts = tab.client != null && (tab.client.thirdParty() || tab.client.device());
		List<Credential> earlier = Stream.of(browser.remembered, sessionCounts ? browser.session : null)
			.filter(this::isAlive)
			.toList();
		Function<Credential, Expectation> counts = (credential) -> credential.alive(now)
			.and(tab.isForDevice() ? credential.authenticationEvidence.recent(now) : Expectation.YES);
		List<SignIn> handled = this.context.node.bean(Shop.class).signIns;
		String sessionBefore = browser.sessionId();
		Answer answer = this.context.send(tab + ": asks", entrance(tab, "")).orElseThrow(() -> {
			tab.basis.addAll(earlier);
			this.responses.mayLoseRememberedToItsBasis(tab);
			return new WalkContext.GivenUp();
		});
		SignInStage signInStage = this.responses.stop(tab, answer, sessionBefore);
		Expectation recalled = earlier.stream().map(counts).reduce(Expectation::either).orElse(Expectation.NO);
		assertThat(recalled.admits(signInStage != SignInStage.CHOOSER))
			.as("%s stops at %s, with %s", tab, signInStage, earlier)
			.isTrue();
		if (signInStage == SignInStage.CHOOSER) {
			return;
		}
		// Where the browser has two, the manual does not say which is taken.
		assertThat(handled).as("calls of the handler").hasSize(1);
		String email = handled.get(0).identity().email().orElseThrow();
		earlier.stream()
			.filter((credential) -> credential.person().email.equals(email) && counts.apply(credential).possible())
			.forEach(tab.basis::add);
		assertThat(tab.basis).as("earlier sign-ins of %s", email).isNotEmpty();
		tab.person = tab.basis.get(0).person();
		tab.signInStage = SignInStage.CHOOSER;
		keep(tab);
		this.responses.arrive(tab,
				tab.basis.stream()
					.map((credential) -> credential.authenticationEvidence)
					.reduce(AuthenticationEvidence::either)
					.orElseThrow(),
				answer, signInStage);
		perhapsProceed(tab);
	}

	/** Adds the second factor to a session that has one factor. */
	void stepUp() {
		Credential session = this.context.pick(this.model.browsers.stream()
			.map((browser) -> browser.session)
			.filter((each) -> isAlive(each) && each.authenticationEvidence.twoFactors() == Expectation.NO
					&& (each.person().hasSecondFactor() || (each.person().passkeys.isEmpty()
							&& each.authenticationEvidence.recent(this.context.now()) == Expectation.YES))));
		Tab tab = newTab(session.browser, null);
		tab.person = session.person();
		tab.basis.add(session);
		tab.wantsTwoFactors = true;
		tab.signInStage = SignInStage.CHOOSER;
		if (this.responses.press(tab, "steps up", session.authenticationEvidence,
				() -> tab.browser.visitor.get(AccountScript.FACTOR + "?redirect_to=/"))) {
			keep(tab);
			perhapsProceed(tab);
		}
	}

	void resume() {
		Tab tab = this.context.prefer(this.model.tabs, (each) -> each.authenticationEvidence != null);
		proceed(tab);
		if (tab.signInStage == SignInStage.DONE) {
			this.context.saw(Coverage.RESUMED);
		}
	}

	private void proceed(Tab tab) {
		this.stepMoves.answer(tab);
		perhapsProceed(tab);
	}

	private void perhapsProceed(Tab tab) {
		if (this.model.tabs.contains(tab) && this.context.chance(70)) {
			proceed(tab);
		}
	}

	private boolean isAlive(Credential credential) {
		return credential != null && credential.alive(this.context.now()).possible();
	}

	private Tab newTab(Browser browser, Client client) {
		Tab tab = new Tab(++this.tabsOpened, browser, client, this.context.now());
		if (client != null && client.thirdParty()) {
			tab.resource = this.context.pick(Site.RESOURCES);
		}
		return tab;
	}

	private void keep(Tab tab) {
		this.model.tabs.add(tab);
		if (this.model.tabs.size() > MAX_TABS) {
			this.model.tabs.remove(0);
		}
	}

	/** The browser's first request. */
	private Supplier<Answer> entrance(Tab tab, String prompt) {
		Visitor visitor = tab.browser.visitor;
		String strength = tab.wantsTwoFactors ? "mfa" : "";
		if (tab.client == null) {
			return () -> visitor.get(prompt.isEmpty() ? "/auth" : "/auth?prompt=login&acr_values=" + strength);
		}
		OAuthApp app = tab.client.at(this.context.node);
		String scope = tab.resource.isEmpty() ? "openid" : tab.resource.substring(1);
		String resource = tab.resource.isEmpty() ? "" : this.context.site.url(tab.resource);
		if (!tab.client.device()) {
			return () -> visitor.get(app.authorizeUrl("provider", "", "prompt", prompt, "scope", scope, "resource",
					resource, "acr_values", strength));
		}
		tab.deviceCodes = this.context
			.prepare(tab.client + " shows a code",
					() -> app.post("/auth/device_authorization", "scope", scope, "resource", resource))
			.json();
		return () -> visitor.post("/auth/device", "user_code", tab.deviceCodes.get("user_code").asString());
	}

	private Client anyClient() {
		return this.context.chance(15) ? agent() : this.context.pick(
				List.of(Client.SHOP, Client.SHOP, Client.BLOG, Client.PARTNER, Client.PARTNER, Client.CLI, Client.TV));
	}

	/** A registration that gets no token lasts a day. */
	private Client agent() {
		if (this.context.now().isAfter(this.agentLasts)) {
			String metadata = "{\"token_endpoint_auth_method\":\"none\",\"redirect_uris\":[\"" + Client.CALLBACK
					+ "\"]}";
			Answer registered = this.context.prepare("an agent registers",
					() -> this.context.newVisitor()
						.request("POST", "/auth/register")
						.body("application/json", metadata)
						.send());
			this.agent = new Client("agent", registered.json().get("client_id").asString(), "", true, false);
			this.agentLasts = this.context.now().plus(Duration.ofHours(20));
		}
		return this.agent;
	}

}
