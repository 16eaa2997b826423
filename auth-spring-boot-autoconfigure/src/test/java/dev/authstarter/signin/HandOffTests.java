package dev.authstarter.signin;

import java.util.Iterator;
import java.util.List;

import dev.authstarter.fixtures.ScriptedProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.http.ResponseEntity;

import static org.assertj.core.api.Assertions.assertThat;

/** What one provider may leave to another, and what it may prove. */
class HandOffTests extends AbstractScriptedProviderTests {

	private static Outcome proving(String email) {
		return Outcome.finish(Identity.withSubject("ada").provenEmail(email).provenPhone("+447400123456").build());
	}

	@ParameterizedTest
	@CsvSource({ "ada@a.example,false", "ada@b.example,true", "ada@c.example,false" })
	void laterHandOverKeepsTheTenantAndCanOnlyNarrowTheDomains(String email, boolean proven) {
		Iterator<Outcome> turns = List
			.of(Outcome.handTo("two").tenant("acme").emailDomains(List.of("a.example", "b.example")),
					Outcome.handTo("one"), Outcome.handTo("two").emailDomains(List.of("b.example", "c.example")),
					proving(email))
			.iterator();
		this.one.script = (flow) -> turns.next();
		this.two.script = this.one.script;

		this.ada.get(ONE);

		assertThat(this.shop.lastSignIn().tenant()).contains("acme");
		assertThat(this.shop.lastSignIn().identity().email().isPresent()).isEqualTo(proven);
	}

	@Test
	void providerNeverReadsAnothersValues() {
		this.one.script = (flow) -> {
			flow.put("proven", "ada@example.com");
			return flow.posted() ? Outcome.handTo("two") : ScriptedProvider.SHOW_ID.apply(flow);
		};
		this.two.script = (flow) -> Outcome.respond(ResponseEntity.ok(flow.get("proven").orElse("nothing")));

		assertThat(this.ada.get(TWO + "?flow=" + flowOf(this.ada.get(ONE))).body()).isEqualTo("nothing");
		assertThat(this.ada.post(ONE).body()).isEqualTo("nothing");
	}

	@Test
	void resolvedProviderProvesNoPhoneNumber() {
		this.resolved.script = (flow) -> proving("ada@example.com");

		this.ada.get("/auth/resolved/authorize");

		assertThat(this.shop.lastSignIn().identity().phone()).isEmpty();
	}

	@Test
	void resolverNeverSeesANameThatNoProviderCouldHave() {
		assertThat(this.ada.get("/auth?provider=a/../b").error()).isEqualTo("unknown_provider");
		assertThat(this.namesLookedUp).isEmpty();
	}

	@Test
	void wayBackToTheChooserIsOfferedOnlyWhereTheVisitorChose() {
		String back = "a[href*='/auth?flow=']";
		this.one.script = (flow) -> Outcome.handTo("link");

		assertThat(this.ada.post("/auth/link/authorize").html().select(back)).hasSize(1);
		assertThat(this.ada.get(ONE).html().select(back)).isEmpty();
		assertThat(signedIn("grace@example.com").post("/auth/link/authorize").html().select(back)).isEmpty();
	}

}
