package dev.authstarter.signin;

import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.Optional;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Providers written as an application would write them. */
class CustomProviderTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.bean(Provider.class,
					new InviteProvider((invite) -> Optional.of("guest-7").filter((any) -> invite.equals("good"))))
			.bean(Provider.class, new CampusProvider((ticket) -> ticket.replace("ticket-", "")));
	}

	@Test
	void providerWithAPageOfItsOwn() {
		Answer page = this.ada.get("/auth?redirect_to=/orders").click("[data-provider=invite]");
		Answer wrong = page.submit("code", "bad");
		assertThat(wrong.error()).isEqualTo("invalid_code");
		assertThat(this.ada.request("POST", "/auth/invite/authorize")
			.from("https://other.example")
			.form("code", "good")
			.send()
			.error()).isEqualTo("cross_site");
		assertThat(wrong.submit("code", "good").follow().body()).isEqualTo("/orders of id-guest-7");
		assertThat(this.shop.lastSignIn().identity().provider()).isEqualTo("invite");
	}

	@Test
	void providerThatLeavesForAnotherSite() {
		String service = Answer.query(this.ada.get("/auth/campus/authorize").location()).get("service");
		assertThat(this.app.visitor().get(service + "&ticket=ticket-ann").error()).isEqualTo("flow_missing");
		assertThat(this.ada.copy().get(service).error()).isEqualTo("access_denied");
		assertThat(this.ada.get(service + "&ticket=ticket-ann").follow().body()).isEqualTo("ann@campus.example");
	}

	interface Invites {

		Optional<String> redeem(String code);

	}

	interface Tickets {

		String validate(String ticket);

	}

	record InviteProvider(Invites invites) implements Provider {

		@Override
		public String name() {
			return "invite";
		}

		@Override
		public Outcome authorize(Flow flow) {
			if (!flow.posted()) {
				return Outcome.page("invite");
			}
			return flow.field("code")
				.flatMap(this.invites::redeem)
				.map((guest) -> Outcome.finish(Identity.withSubject(guest).build()))
				.orElseGet(() -> Outcome.page("invite").error("invalid_code"));
		}

	}

	record CampusProvider(Tickets tickets) implements Provider {

		@Override
		public String name() {
			return "campus";
		}

		@Override
		public Outcome authorize(Flow flow) {
			String service = flow.callbackUrl() + "?state=" + flow.newState();
			return Outcome
				.redirect("https://campus.example/login?service=" + URLEncoder.encode(service, StandardCharsets.UTF_8));
		}

		@Override
		public Outcome callback(Flow flow) {
			String ticket = flow.field("ticket").orElseThrow(() -> new SignInException("access_denied", "No ticket"));
			String user = this.tickets.validate(ticket);
			return Outcome.finish(Identity.withSubject(user).provenEmail(user + "@campus.example").build());
		}

	}

}
