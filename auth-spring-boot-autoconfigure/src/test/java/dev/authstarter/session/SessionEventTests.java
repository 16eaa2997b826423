package dev.authstarter.session;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.signin.SignInFailedEvent;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.context.event.EventListener;

import static org.assertj.core.api.Assertions.assertThat;

/** An application's audit log depends on these. */
class SessionEventTests extends ShopTests {

	private final List<String> events = new CopyOnWriteArrayList<>();

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp()
			.properties("auth.issuer.clients.api.secret=api-secret",
					"auth.issuer.clients.api.grants=client_credentials")
			.bean(Audit.class, new Audit(this.events));
	}

	@BeforeEach
	void clearEvents() {
		this.events.clear();
	}

	@Test
	void cookieSessionPublishesEventsFromStartToEnd() {
		Visitor browser = signedIn("ada@example.com");
		Visitor behind = browser.copy();
		advance(Duration.ofHours(1));
		browser.get("/");
		behind.get("/");
		browser.post("/auth/logout");

		assertThat(this.events).containsExactly("signed in own", "refreshed own", "SIGNED_OUT own");
	}

	@Test
	void clientSessionPublishesEventsFromStartToEnd() {
		OAuthApp web = OAuthApp.of(this.app);
		String first = OAuthApp.refreshToken(web.signIn());
		web.refresh(first);
		advance(Duration.ofMinutes(2));
		web.refresh(first);

		assertThat(this.events).containsExactly("signed in web", "refreshed web", "REUSED web");
	}

	@Test
	void clientCredentialsGrantPublishesASignIn() {
		new OAuthApp(this.app, "api", "", "api-secret").post("/auth/token", "grant_type", "client_credentials");

		assertThat(this.events).containsExactly("signed in api");
	}

	@Test
	void failuresArePublishedWhetherOrNotTheFlowContinues() {
		this.ada.post("/auth/link/authorize", "email", "no address");
		this.ada.get("/auth/instant/authorize?fail=access_denied");

		assertThat(this.events).containsExactly("link invalid_claim", "instant access_denied");
	}

	record Audit(List<String> lines) {

		@EventListener
		void signedIn(SignedInEvent event) {
			note("signed in", event.session());
		}

		@EventListener
		void refreshed(SessionRefreshedEvent event) {
			note("refreshed", event.session());
		}

		@EventListener
		void revoked(SessionRevokedEvent event) {
			note(event.reason().name(), event.session());
		}

		@EventListener
		void failed(SignInFailedEvent event) {
			this.lines.add(event.provider() + " " + event.error());
		}

		private void note(String what, SessionInfo session) {
			this.lines.add(what + " " + session.clientId().orElse("own"));
		}

	}

}
