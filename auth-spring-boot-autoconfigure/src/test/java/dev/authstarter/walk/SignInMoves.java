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

	private final Scene scene;

	private final Model model;

	private final Arrivals arrivals;

	private final FirstFactors firstFactors;

	private final Gates gates;

	private int tabsOpened;

	private Client agent;

	private Instant agentLasts = Instant.MIN;

	SignInMoves(Scene scene, TokenMoves tokens) {
		this.scene = scene;
		this.model = scene.model;
		this.arrivals = new Arrivals(scene, tokens);
		this.firstFactors = new FirstFactors(scene, this.arrivals);
		this.gates = new Gates(scene, this.arrivals, this.firstFactors);
	}

	void signIn(Way way) {
		Person person = this.scene.prefer(
				this.model.people.stream().filter((each) -> way != Way.PASSKEY || !each.passkeys.isEmpty()).toList(),
				(each) -> way != Way.RESET || !each.passkeys.isEmpty());
		Browser browser = this.scene.prefer(this.model.browsers,
				(each) -> each.isTrustedBy(person, this.scene.now()).possible() || this.scene.chance(30));
		Tab tab = newTab(browser, this.scene.chance(55) ? null : anyClient());
		tab.person = person;
		tab.way = way;
		// A passkey that is required without being turned on is MfaRandomWalkTests'
		// subject.
		tab.wantsTwoFactors = way != Way.RESET && !tab.isForDevice() && this.scene.chance(10)
				&& (way != Way.PASSKEY || person.hasSecondFactor());
		tab.page = this.scene.prepare(tab + ": " + person + " asks to sign in" + (tab.wantsTwoFactors ? " twice" : ""),
				entrance(tab, "login"));
		if (Stop.of(tab.page, false) != Stop.CHOOSER && tab.isForDevice()) {
			// A device cannot ask for a new sign-in, so a recent one has been taken.
			return;
		}
		if (tab.page.html().selectFirst(SWITCH) != null && browser.session.person() != person) {
			// Somebody else's session has been asked to confirm who they are.
			tab.page = this.scene.prepare(tab + ": uses another account", () -> tab.page.click(SWITCH));
		}
		assertThat(Stop.of(tab.page, false)).isEqualTo(Stop.CHOOSER);
		this.firstFactors.prepare(tab);
		keep(tab);
		if (way == Way.PASSKEY || this.scene.chance(90)) {
			proceed(tab);
		}
		if (way == Way.PASSKEY && tab.stop == Stop.FORM) {
			// Its button works on a page of any age, if need be by beginning another
			// flow.
			this.model.tabs.remove(tab);
		}
	}

	/** Asks for a session with no new sign-in. */
	void recall() {
		Instant now = this.scene.now();
		Browser browser = this.scene.prefer(this.model.browsers, (each) -> isAlive(each.remembered));
		Tab tab = newTab(browser, (!isAlive(browser.session) && this.scene.chance(40)) ? null : anyClient());
		boolean sessionCounts = tab.client != null && (tab.client.thirdParty() || tab.client.device());
		List<Pass> earlier = Stream.of(browser.remembered, sessionCounts ? browser.session : null)
			.filter(this::isAlive)
			.toList();
		Function<Pass, Truth> counts = (pass) -> pass.alive(now)
			.and(tab.isForDevice() ? pass.proof.recent(now) : Truth.YES);
		List<SignIn> handled = this.scene.node.bean(Shop.class).signIns;
		String sessionBefore = browser.sessionId();
		Answer answer = this.scene.send(tab + ": asks", entrance(tab, "")).orElseThrow(() -> {
			tab.basis.addAll(earlier);
			this.arrivals.mayLoseRememberedToItsBasis(tab);
			return new Scene.GivenUp();
		});
		Stop stop = this.arrivals.stop(tab, answer, sessionBefore);
		Truth recalled = earlier.stream().map(counts).reduce(Truth::either).orElse(Truth.NO);
		assertThat(recalled.admits(stop != Stop.CHOOSER)).as("%s stops at %s, with %s", tab, stop, earlier).isTrue();
		if (stop == Stop.CHOOSER) {
			return;
		}
		// Where the browser has two, the manual does not say which is taken.
		assertThat(handled).as("calls of the handler").hasSize(1);
		String email = handled.get(0).identity().email().orElseThrow();
		earlier.stream()
			.filter((pass) -> pass.person().email.equals(email) && counts.apply(pass).possible())
			.forEach(tab.basis::add);
		assertThat(tab.basis).as("earlier sign-ins of %s", email).isNotEmpty();
		tab.person = tab.basis.get(0).person();
		tab.stop = Stop.CHOOSER;
		keep(tab);
		this.arrivals.arrive(tab, tab.basis.stream().map((pass) -> pass.proof).reduce(Proof::either).orElseThrow(),
				answer, stop);
		perhapsProceed(tab);
	}

	/** Adds the second factor to a session that has one factor. */
	void stepUp() {
		Pass session = this.scene.pick(this.model.browsers.stream()
			.map((browser) -> browser.session)
			.filter((each) -> isAlive(each) && each.proof.twoFactors() == Truth.NO && (each.person().hasSecondFactor()
					|| (each.person().passkeys.isEmpty() && each.proof.recent(this.scene.now()) == Truth.YES))));
		Tab tab = newTab(session.browser, null);
		tab.person = session.person();
		tab.basis.add(session);
		tab.wantsTwoFactors = true;
		tab.stop = Stop.CHOOSER;
		if (this.arrivals.press(tab, "steps up", session.proof,
				() -> tab.browser.visitor.get(AccountScript.FACTOR + "?redirect_to=/"))) {
			keep(tab);
			perhapsProceed(tab);
		}
	}

	void resume() {
		Tab tab = this.scene.prefer(this.model.tabs, (each) -> each.proof != null);
		proceed(tab);
		if (tab.stop == Stop.DONE) {
			this.scene.saw(Seen.RESUMED);
		}
	}

	private void proceed(Tab tab) {
		this.gates.answer(tab);
		perhapsProceed(tab);
	}

	private void perhapsProceed(Tab tab) {
		if (this.model.tabs.contains(tab) && this.scene.chance(70)) {
			proceed(tab);
		}
	}

	private boolean isAlive(Pass pass) {
		return pass != null && pass.alive(this.scene.now()).possible();
	}

	private Tab newTab(Browser browser, Client client) {
		Tab tab = new Tab(++this.tabsOpened, browser, client, this.scene.now());
		if (client != null && client.thirdParty()) {
			tab.resource = this.scene.pick(Site.RESOURCES);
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
		OAuthApp app = tab.client.at(this.scene.node);
		String scope = tab.resource.isEmpty() ? "openid" : tab.resource.substring(1);
		String resource = tab.resource.isEmpty() ? "" : this.scene.site.url(tab.resource);
		if (!tab.client.device()) {
			return () -> visitor.get(app.authorizeUrl("provider", "", "prompt", prompt, "scope", scope, "resource",
					resource, "acr_values", strength));
		}
		tab.deviceCodes = this.scene
			.prepare(tab.client + " shows a code",
					() -> app.post("/auth/device_authorization", "scope", scope, "resource", resource))
			.json();
		return () -> visitor.post("/auth/device", "user_code", tab.deviceCodes.get("user_code").asString());
	}

	private Client anyClient() {
		return this.scene.chance(15) ? agent() : this.scene.pick(
				List.of(Client.SHOP, Client.SHOP, Client.BLOG, Client.PARTNER, Client.PARTNER, Client.CLI, Client.TV));
	}

	/** A registration that gets no token lasts a day. */
	private Client agent() {
		if (this.scene.now().isAfter(this.agentLasts)) {
			String metadata = "{\"token_endpoint_auth_method\":\"none\",\"redirect_uris\":[\"" + Client.CALLBACK
					+ "\"]}";
			Answer registered = this.scene.prepare("an agent registers",
					() -> this.scene.newVisitor()
						.request("POST", "/auth/register")
						.body("application/json", metadata)
						.send());
			this.agent = new Client("agent", registered.json().get("client_id").asString(), "", true, false);
			this.agentLasts = this.scene.now().plus(Duration.ofHours(20));
		}
		return this.agent;
	}

}
