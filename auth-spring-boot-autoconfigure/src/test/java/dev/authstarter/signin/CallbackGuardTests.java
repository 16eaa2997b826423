package dev.authstarter.signin;

import java.util.Map;
import java.util.Optional;

import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.http.ResponseEntity;

import static org.assertj.core.api.Assertions.assertThat;

/** What the engine checks, so that no provider can forget it. */
class CallbackGuardTests extends AbstractScriptedProviderTests {

	private static final String CALLBACK = "/auth/one/callback";

	@Test
	void callbackWithNoPromisedStateMustComeFromOurOwnPage() {
		String older = flowOf(this.ada.get(ONE));
		String newer = flowOf(this.ada.get(ONE));

		assertThat(this.ada.request("GET", CALLBACK).from("https://other.example").send().error())
			.isEqualTo("state_mismatch");
		assertThat(this.ada.get(CALLBACK + "?state=any").error()).isEqualTo("state_mismatch");
		assertThat(this.ada.get(CALLBACK + "?auth_reposted=true").error()).isEqualTo("state_mismatch");
		assertThat(this.ada.get("/auth/two/callback").error()).isEqualTo("state_mismatch");
		assertThat(flowOf(this.ada.get(CALLBACK))).isEqualTo(newer);
		assertThat(flowOf(this.ada.get(CALLBACK + "?flow=" + older))).isEqualTo(older);
	}

	@Test
	void emptyValueCannotBePromised() {
		this.one.script = (flow) -> {
			flow.expectCallback("ticket", "");
			return ScriptedProvider.SHOW_ID.apply(flow);
		};

		assertThat(this.ada.get(ONE).error()).isEqualTo("server_error");
	}

	@Test
	void callbackThatAnotherSitePostsIsNotOurForm() {
		this.one.script = (flow) -> Outcome.respond(ResponseEntity.ok(flow.newState()));
		String state = this.ada.get(ONE).body();
		this.one.script = (flow) -> Outcome.respond(ResponseEntity.ok("posted " + flow.posted()));

		assertThat(
				this.ada.request("POST", CALLBACK).from("https://provider.example").form("state", state).send().body())
			.isEqualTo("posted false");
	}

	@ParameterizedTest
	@CsvSource({ "POST,cross-site,own,,true", "POST,,own,,false", "POST,,alias,,false",
			"POST,cross-site,,https://front.example/page,true", "GET,cross-site,,https://front.example/page,false",
			"GET,cross-site,https://other.example,https://front.example/page,true" })
	void browsersHeadersTellWhetherASiteIsForeign(String method, String fetchSite, String origin, String referer,
			boolean foreign) {
		this.one.script = (flow) -> Outcome.respond(ResponseEntity.status(flow.foreign() ? 403 : 200).build());
		Map<String, String> ours = Map.of("own", this.app.url(""), "alias", "http://127.0.0.1:" + this.app.port());
		Visitor.Call call = this.ada.request(method, ONE);
		Optional.ofNullable(fetchSite).ifPresent((value) -> call.header("Sec-Fetch-Site", value));
		Optional.ofNullable(origin).ifPresent((value) -> call.header("Origin", ours.getOrDefault(value, value)));
		Optional.ofNullable(referer).ifPresent((value) -> call.header("Referer", value));

		assertThat(call.send().status()).isEqualTo(foreign ? 403 : 200);
	}

}
