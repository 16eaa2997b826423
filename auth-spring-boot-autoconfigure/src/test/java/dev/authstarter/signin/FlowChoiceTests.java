package dev.authstarter.signin;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.User;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Which of a browser's flows a request goes on with. */
class FlowChoiceTests extends AbstractScriptedProviderTests {

	@Test
	void pageBeginsAFlowAndAFormOrLaterStepTakesTheNewest() {
		List<String> flows = new ArrayList<>();
		for (int tab = 0; tab < 6; tab++) {
			flows.add(flowOf(this.ada.get(ONE)));
			assertThat(flowOf(this.ada.post(ONE))).isEqualTo(flows.get(tab));
			assertThat(flowOf(this.ada.get("/auth/one/next"))).isEqualTo(flows.get(tab));
		}

		assertThat(flows).doesNotHaveDuplicates()
			.allSatisfy((flow) -> assertThat(flowOf(this.ada.get(ONE + "?flow=" + flow))).isEqualTo(flow));
	}

	@Test
	void formDoesNotTakeAFlowThatIsAnothersExpiredOrAwayAtTheProvider() {
		String others = flowOf(this.ada.get(TWO));
		String first = flowOf(this.ada.post(ONE));
		advance(Duration.ofMinutes(30));
		this.one.script = (flow) -> {
			flow.newState();
			return ScriptedProvider.SHOW_ID.apply(flow);
		};
		String away = flowOf(this.ada.post(ONE));

		assertThat(List.of(others, first, away, flowOf(this.ada.post(ONE)))).doesNotHaveDuplicates();
	}

	@Test
	void ownTargetOrALongWaitLeavesTheFlowAtTheChooserAlone() {
		String waiting = flowAtChooser(this.ada.get("/auth"));

		assertThat(flowOf(this.ada.get(ONE + "?redirect_to=/orders"))).isNotEqualTo(waiting);
		advance(Duration.ofMinutes(30));
		assertThat(flowOf(this.ada.get(ONE))).isNotEqualTo(waiting);
	}

	@Test
	void namedFlowMustBeThisBrowsersAndLive() {
		String flow = flowOf(this.ada.get(ONE));
		assertThat(flowAtChooser(this.ada.copy().get("/auth?flow=" + flow))).isEqualTo(flow);
		advance(Duration.ofMinutes(30));

		for (String route : List.of(ONE, "/auth")) {
			assertThat(this.ada.copy().get(route + "?flow=other").error()).isEqualTo("flow_missing");
			assertThat(this.ada.copy().get(route + "?flow=" + flow).error()).isEqualTo("flow_expired");
		}
	}

	@Test
	void laterActionNeedsAFlowOnlyInAForm() {
		assertThat(this.ada.post(ONE, "action", "verify").error()).isEqualTo("flow_missing");
		assertThat(this.ada.get(ONE + "?action=verify").status()).isEqualTo(200);
	}

	@Test
	void cookieThatCannotBeOpenedIsNoFlow() {
		this.ada.cookies().put("auth-flow-0", "junk");

		assertThat(this.ada.get("/auth/one/callback").error()).isEqualTo("flow_missing");
		assertThat(flowOf(this.ada.get(ONE))).isNotEmpty();
	}

	@Test
	void nextStepOfALargeFlowLeavesRoomForAnotherTab() {
		String small = flowOf(this.ada.get(TWO));
		flowOf(this.ada.get(ONE + "?redirect_to=/" + "x".repeat(1200)));
		flowOf(this.ada.post(ONE));

		assertThat(flowOf(this.ada.post(TWO))).isEqualTo(small);
	}

	@Test
	void signedInUsersFormBeginsAFlowThatLinksToItsEnd() {
		Visitor browser = signedIn("grace@example.com");
		String lying = flowAtChooser(browser.get("/auth?prompt=login"));
		assertThat(flowOf(browser.get(ONE))).isEqualTo(lying);

		String linking = flowOf(browser.post(ONE));
		this.one.script = ScriptedProvider.FINISH;
		browser.post(ONE, "flow", linking);

		assertThat(linking).isNotEqualTo(lying);
		assertThat(this.shop.lastSignIn().startedBy()).isPresent();
	}

	@Test
	void signedInUsersFormGoesOnWithAClientsFlowAndLinksNothing() {
		Visitor browser = signedIn("grace@example.com");
		browser.get(OAuthApp.of(this.app).authorizeUrl("provider", ""));
		this.one.script = ScriptedProvider.FINISH;

		assertThat(browser.post(ONE).location()).startsWith("http://localhost:3000/cb?code=");
		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

	@Test
	void bearerTokenLinksNothing() {
		this.one.script = ScriptedProvider.FINISH;

		this.ada.request("POST", ONE).bearer(sessions().create(User.of("grace@example.com"))).send();

		assertThat(this.shop.lastSignIn().startedBy()).isEmpty();
	}

	@Test
	void unsafeTargetNeitherReplacesASafeOneNorIsPassedOn() {
		String flow = flowOf(this.ada.get(ONE + "?redirect_to=/orders"));
		assertThat(this.ada.fetch("/auth?redirect_to=//other.example").body()).contains(ONE)
			.doesNotContain("other.example");
		this.one.script = ScriptedProvider.FINISH;

		assertThat(this.ada.post(ONE, "flow", flow, "redirect_to", "//other.example").location())
			.isEqualTo(this.app.url("/orders"));
	}

	@Test
	void passingFailureKeepsTheFlowForAnotherTry() {
		String flow = flowOf(this.ada.get(ONE));
		this.one.script = (any) -> {
			throw new StoreUnavailableException("The store is away", null);
		};

		Answer failed = this.ada.post(ONE);

		assertThat(List.of(failed.status(), failed.header("Retry-After"))).containsExactly(503, "5");
		assertThat(flowAtChooser(failed.click("#retry"))).isEqualTo(flow);
		assertThat(this.app.visitor().get(ONE).html().select("#retry").attr("href")).isEqualTo(this.app.url("/auth"));
	}

	@Test
	void flowLinksNothingOnceTheBrowserHasAnotherSession() {
		Visitor browser = signedIn("grace@example.com");
		String linking = flowOf(browser.post(ONE));
		browser.cookies().put("auth-token", sessions().create(User.of("next-user@example.com")));
		this.one.script = ScriptedProvider.FINISH;

		assertThat(browser.post(ONE, "flow", linking).error()).isEqualTo("linking_session_ended");

		assertThat(this.shop.signIns).extracting((signIn) -> signIn.identity().provider()).containsExactly("link");
	}

	@Test
	void signedInUserGetsTheChooserOfANamedFlow() {
		Visitor browser = signedIn("grace@example.com");
		String flow = flowOf(browser.get(ONE));

		assertThat(flowAtChooser(browser.get("/auth?flow=" + flow))).isEqualTo(flow);
	}

}
