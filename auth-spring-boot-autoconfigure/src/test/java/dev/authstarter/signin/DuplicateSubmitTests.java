package dev.authstarter.signin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RedirectingProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.message.Message;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** A second press gets the first one's answer. Nobody else does. */
class DuplicateSubmitTests extends ShopTests {

	private static final String CODE = "/auth/code/authorize";

	private final InterceptingStore store = new InterceptingStore();

	@Override
	protected TestApp.Builder configure() {
		return this.store
			.into(Shop.app(RedirectingProvider.class).properties("auth.providers.code=", "auth.issuer.enabled=true"));
	}

	private String secret() {
		return this.shop.recordingMessageSender.last().secret();
	}

	/**
	 * The same page in another browser, or in a copy of this one that has lost an answer.
	 */
	private static Answer in(Visitor visitor, Answer page) {
		return new Answer(visitor, page.url(), page.response());
	}

	private static Visitor.Call byHand(Visitor visitor, String path) {
		return visitor.request("POST", path).header("Sec-Fetch-Mode", "navigate").header("Sec-Fetch-User", "?1");
	}

	@Test
	void pressesAtOnceOnTwoNodesSendOneCodeAndMakeOneSession() {
		try (TestApp second = Shop.app()
			.properties("auth.providers.code=", "auth.base-url=" + this.app.url(""))
			.clock(this.app.clock())
			.bean(AuthStore.class, this.app.bean(AuthStore.class))
			.start()) {
			Shop other = second.bean(Shop.class);
			BiFunction<Integer, Answer, Answer> onEither = (index, page) -> in(
					page.visitor().copy().reaching(this.app.url(""), ((index % 2 == 0) ? this.app : second).url("")),
					page);
			Answer form = this.ada.get(CODE + "?redirect_to=/orders");
			Answer page = Race.run(6, (index) -> onEither.apply(index, form).submit("email", "two@example.com")).get(5);
			List<Message> sent = Stream
				.concat(this.shop.recordingMessageSender.messages.stream(),
						other.recordingMessageSender.messages.stream())
				.toList();
			assertThat(sent).hasSize(1);
			assertThat(Race.run(6,
					(index) -> onEither.apply(index, page).submit("code", sent.get(0).secret()).follow().body()))
				.containsOnly("/orders of id-two@example.com");
			assertThat(this.shop.signIns.size() + other.signIns.size()).isOne();
			assertThat(sessions().list("id-two@example.com")).hasSize(1);
		}
	}

	@Test
	void anotherBrowserGainsNothingFromEveryFieldOfASpentForm() {
		Answer page = this.ada.get(CODE).submit("email", "ada@example.com");
		page.submit("code", secret());
		Visitor mallory = this.app.visitor();
		mallory.get(CODE);
		mallory.cookies().put("auth-token", "guess");
		Answer refused = in(mallory, page).submit("code", secret());
		assertThat(refused.error()).isEqualTo("flow_missing");
		assertThat(refused.setCookies()).isEmpty();
	}

	@Test
	void repeatEndsAfterAMinuteAndNeverOutlivesASignOut() {
		Answer page = this.ada.get(CODE).submit("email", "ada@example.com");
		Visitor before = this.ada.copy();
		page.submit("code", secret());
		this.ada.post("/auth/logout");
		assertThat(in(before.copy(), page).submit("code", secret()).follow().body()).isEqualTo("nobody");
		advance(Duration.ofMinutes(1));
		assertThat(in(before, page).submit("code", secret()).error()).isEqualTo("invalid_code");
	}

	@Test
	void repeatOfTheLastTryOrTheLastMessageMeetsNoLimit() {
		Answer page = this.ada.get(CODE).submit("email", "ada@example.com");
		IntStream.range(0, 3).forEach((i) -> this.ada.post(CODE, "action", "resend"));
		assertThat(List.of(this.ada.copy().post(CODE, "action", "resend"), this.ada.post(CODE, "action", "resend")))
			.extracting(Answer::status)
			.containsOnly(200);
		assertThat(this.shop.recordingMessageSender.messages).hasSize(5);
		IntStream.range(0, 4).forEach((i) -> page.submit("code", "1"));
		in(this.ada.copy(), page).submit("code", secret());
		assertThat(page.submit("code", secret()).follow().body()).isEqualTo("ada@example.com");
	}

	@Test
	void repeatOfARefusalIsThatRefusal() {
		this.shop.handler = (signIn) -> SignInResult.reject("Closed");
		Answer page = this.ada.get(CODE).submit("email", "ada@example.com");
		in(this.ada.copy(), page).submit("code", secret());
		assertThat(page.submit("code", secret()).error()).isEqualTo("rejected");
		assertThat(this.shop.signIns).hasSize(1);
	}

	@Test
	void callbackThatIsRequestedTwiceRunsOnce() {
		String callback = RedirectingProvider.callback(this.ada.get("/auth/elsewhere/authorize"), "ada@example.com");
		assertThat(Race.run(4, (index) -> this.ada.copy().open(callback).body())).containsOnly("ada@example.com");
		assertThat(this.shop.signIns).hasSize(1);
		assertThat(this.app.visitor().get(callback).error()).isEqualTo("flow_missing");
	}

	@Test
	void spentCallbackLeadsOnOnlyWhileNothingNewIsUnderWay() {
		String callback = RedirectingProvider.callback(this.ada.get("/auth/elsewhere/authorize"), "ada@example.com");
		this.ada.get(callback);
		advance(Duration.ofMinutes(5));
		assertThat(this.ada.get(callback).location()).isEqualTo(this.app.url("/"));
		assertThat(this.ada.fetch(callback).error()).isEqualTo("flow_missing");
		this.ada.post("/auth/elsewhere/authorize");
		assertThat(this.ada.get(callback).error()).isEqualTo("state_mismatch");
	}

	@Test
	void neighbourOnOneNetworkIsNeverHandedAClientsOrALinkingFlow() {
		Visitor mallory = this.app.visitor();
		mallory.get(OAuthApp.of(this.app).authorizeUrl("provider", ""));
		Visitor linker = signedIn("mallory@example.com");
		for (Visitor first : List.of(mallory, linker)) {
			String flow = Answer.query(byHand(first, CODE).form("email", "ada@example.com").send().location())
				.get("flow");
			assertThat(byHand(this.app.visitor(), CODE).form("email", "ada@example.com").send().location())
				.doesNotContain(flow);
			advance(Duration.ofMinutes(1));
		}
	}

	@Test
	void formWithoutOurFieldsIsARepeatForThreeSeconds() {
		for (int seconds : new int[] { 0, 2, 1 }) {
			advance(Duration.ofSeconds(seconds));
			byHand(this.ada, CODE).form("email", "ada@example.com").send();
		}
		assertThat(this.shop.recordingMessageSender.messages).hasSize(2);
	}

	@Test
	void pageBehindItsRedirectKeepsItsStatusAndNeedsItsFlow() {
		this.ada.post(CODE, "email", "ada@example.com");
		Answer moved = byHand(this.ada, CODE).form("action", "verify", "code", "1").send();
		assertThat(moved.location()).startsWith(this.app.url(CODE)).doesNotContain("ada");
		assertThat(List.of(moved.follow().status(), moved.follow().error())).containsExactly(400, "invalid_code");
		assertThat(this.app.visitor().get(moved.location()).error()).isEqualTo("flow_missing");
		advance(Duration.ofMinutes(30));
		assertThat(moved.follow().error()).isEqualTo("flow_expired");
	}

	@Test
	void wrongCodesAndDeadCallbacksLeaveNoAnswerInTheStore() {
		Answer page = this.ada.get(CODE).submit("email", "ada@example.com");
		this.store.calls.clear();
		page.submit("code", "1");
		this.ada.get("/auth/link/callback?token=x");
		this.ada.get("/auth/elsewhere/callback?state=x");
		assertThat(this.store.calls).filteredOn((call) -> call.endsWith(" step")).containsOnly("get step");
	}

	@Test
	void storeNeverHoldsTheAnswersToken() {
		String token = signedIn("ada@example.com").cookies().get("auth-token");
		List<StoreEntry> entries = new ArrayList<>();
		this.app.bean(AuthStore.class).forEach(entries::add);
		assertThat(entries).anyMatch((entry) -> entry.key().kind().equals("step"))
			.noneMatch((entry) -> entry.value().contains(token));
	}

	@Test
	void noDeadStepOfAClientsFlowOffersASignInToTheIssuerItself() {
		OAuthApp client = OAuthApp.of(this.app);
		String callback = RedirectingProvider
			.callback(this.ada.get(this.ada.get(client.authorizeUrl("provider", "elsewhere")).location()), "a");
		this.ada.open(client.authorizeUrl("provider", "link")).submit("email", "ada@example.com");
		advance(Duration.ofMinutes(15));
		for (String url : List.of(callback, secret())) {
			assertThat(this.app.visitor().get(url).html().select("#retry")).isEmpty();
		}
		this.ada.get(secret()).click("#retry").click("[data-provider=link]").submit("email", "ada@example.com");
		assertThat(this.ada.get(secret()).location()).startsWith(client.redirectUri());
	}

}
