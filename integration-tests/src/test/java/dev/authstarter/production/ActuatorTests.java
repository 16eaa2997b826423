package dev.authstarter.production;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.ProviderResolver;
import dev.authstarter.support.Answer;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationHandler;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

import org.springframework.boot.actuate.audit.InMemoryAuditEventRepository;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

/**
 * Audit events, metrics and traces of an issuer, of a client of it, and of an application
 * that has it as an OpenID provider.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ActuatorTests {

	private static final String SERVER = "http.server.requests";

	private static final String CLIENT = "http.client.requests";

	private static final String SECRET = "client-secret-of-at-least-32-characters";

	private static final String PASSWORD = "ada-password";

	private final Traces traces = new Traces();

	private final List<String> links = new CopyOnWriteArrayList<>();

	private final DocumentServer documents = new DocumentServer();

	private final TestApp issuer = app()
		.bean(InMemoryUserDetailsManager.class,
				new InMemoryUserDetailsManager(User.withUsername("ada").password("{noop}" + PASSWORD).build()))
		.bean(MessageSender.class, this::send)
		.bean(ProviderResolver.class,
				(name) -> Optional.of(name).filter((any) -> name.startsWith("tenant")).map(BrokenProvider::new))
		.properties("auth.providers.login.type=spring-security", "auth.providers.link.hidden=true",
				"auth.issuer.enabled=true", "auth.issuer.single-sign-on=true", "auth.keys.algorithm=ES256",
				"auth.issuer.third-parties=metadata-document", "auth.resources.mcp.path=/mcp",
				"auth.issuer.clients.front.redirect-uris=http://localhost/auth/callback",
				"auth.issuer.clients.front.post-logout-redirect-uris=http://localhost/auth/logout",
				"auth.issuer.clients.front.secret=" + SECRET,
				"auth.issuer.clients.shop.redirect-uris=http://localhost/auth/company/callback",
				"auth.issuer.clients.shop.backchannel-logout-uri=" + this.documents.url("/logout?key=" + SECRET),
				"auth.issuer.clients.shop.secret=" + SECRET)
		.start();

	private final TestApp front = app().clock(this.issuer.clock())
		.properties("auth.client.issuer=" + this.issuer.url("/auth"), "auth.client.client-id=front",
				"auth.client.client-secret=" + SECRET, "auth.client.single-sign-out=true",
				"auth.session.cookie.name=front")
		.start();

	private final TestApp shop = app().clock(this.issuer.clock())
		.properties("auth.providers.company.issuer=" + this.issuer.url("/auth"), "auth.keys.algorithm=ES256",
				"auth.providers.company.type=oidc", "auth.providers.company.client-id=shop",
				"auth.providers.company.client-secret=" + SECRET, "auth.session.cookie.name=shop")
		.start();

	private TestApp.Builder app() {
		return TestApp.with()
			.libraries("actuator")
			.bean(Traces.class, this.traces)
			.bean(InMemoryAuditEventRepository.class, new InMemoryAuditEventRepository())
			.properties("management.endpoints.web.exposure.include=auditevents", "auth.public-paths=/actuator/**");
	}

	private void send(Message message) {
		if (message.to().startsWith("broken")) {
			throw new IllegalStateException("Could not send " + message.secret());
		}
		this.links.add(message.secret());
	}

	@AfterAll
	void stop() {
		Stream.of(this.shop, this.front, this.issuer).forEach(TestApp::close);
		this.documents.close();
	}

	private static Visitor signInAt(TestApp app) {
		Answer form = app.visitor().open("/auth?redirect_to=/auth/session");
		assertThat(form.submit("username", "ada", "password", PASSWORD).follow().body()).contains("ada");
		return form.visitor();
	}

	private static List<JsonNode> lastAuditEvents(TestApp app, int count) {
		List<JsonNode> all = app.visitor().fetch("/actuator/auditevents").json().get("events").valueStream().toList();
		return all.subList(all.size() - count, all.size());
	}

	private static String summary(JsonNode event) {
		return event.get("type").asString() + " " + event.get("principal").asString() + " "
				+ event.at("/data/details/remoteAddress").asString();
	}

	/** A request's observation stops just after its response has been sent. */
	private static void awaitTags(TestApp app, String meter, List<String> keys, String... expected) {
		await().pollInterval(Duration.ofMillis(10))
			.untilAsserted(() -> assertThat(tags(app, meter, keys)).contains(expected));
	}

	private static List<String> tags(TestApp app, String meter, List<String> keys) {
		return app.bean(MeterRegistry.class)
			.find(meter)
			.timers()
			.stream()
			.map((timer) -> String.join(" ", keys.stream().map(timer.getId()::getTag).toList()))
			.toList();
	}

	@Test
	void auditEventsHasTheFailureTheSignInAndTheSignOut() {
		this.issuer.visitor().post("/auth/login/authorize", "username", "ada", "password", PASSWORD + "s");
		signInAt(this.issuer).post("/auth/logout");
		List<JsonNode> events = lastAuditEvents(this.issuer, 3);
		assertThat(events).map(ActuatorTests::summary)
			.containsExactly("AUTHENTICATION_FAILURE ada 127.0.0.1", "AUTHENTICATION_SUCCESS ada 127.0.0.1",
					"LOGOUT_SUCCESS ada 127.0.0.1");
		assertThat(events.toString()).contains("BadCredentialsException").doesNotContain(PASSWORD);
	}

	@Test
	void clientRoleHasAuditEventsAndObservesItsCalls() {
		signInAt(this.front).post("/auth/logout");
		assertThat(lastAuditEvents(this.front, 2)).map(ActuatorTests::summary)
			.containsExactly("AUTHENTICATION_SUCCESS ada 127.0.0.1", "LOGOUT_SUCCESS ada 127.0.0.1");
		awaitTags(this.front, SERVER, List.of("uri"), "/auth", "/auth/callback", "/auth/logout");
		awaitTags(this.front, CLIENT, List.of("method", "uri", "client.name"), "POST issuer localhost",
				"GET issuer localhost", "GET key-set localhost");
		assertThat(this.traces.text()).doesNotContain(SECRET, PASSWORD, "code=", "state=");
	}

	@Test
	void callsToAProviderAndBackChannelLogoutAreObservedWithoutSecrets() {
		this.documents.publish("/logout", 200, "{}");
		signInAt(this.shop).post(this.issuer.url("/auth/logout"));
		awaitTags(this.shop, CLIENT, List.of("uri", "status"), "discovery 200", "token-endpoint 200", "key-set 200",
				"profile-endpoint 200");
		awaitTags(this.issuer, CLIENT, List.of("uri", "status"), "back-channel-logout-endpoint 200");
		awaitTags(this.shop, SERVER, List.of("uri", "status"), "/auth/{provider}/callback 302");
		awaitTags(this.issuer, SERVER, List.of("uri", "status"), "/auth/authorize 302", "/auth/token 200",
				"/auth/.well-known/openid-configuration 200", "/auth/userinfo 200");
		assertThat(this.traces.text()).contains(this.documents.url("/logout"))
			.doesNotContain(SECRET, PASSWORD, "code=", "state=", "eyJ");
	}

	@Test
	void dynamicClientsDocumentIsObservedWithoutItsPath() {
		String id = this.documents.publish("/agent.json", 200,
				"{'client_id':'SELF','client_name':'Agent','redirect_uris':['http://localhost/cb']}");
		this.issuer.visitor()
			.get("/auth/authorize?response_type=code&redirect_uri=http://localhost/cb&client_id=" + Visitor.encode(id));
		awaitTags(this.issuer, CLIENT, List.of("uri", "status"), "client-metadata-document 200");
	}

	@Test
	void tracesHoldNoLinkToken() {
		Visitor visitor = this.issuer.visitor();
		visitor.post("/auth/link/authorize", "email", "bob@example.com");
		String link = this.links.get(0);
		visitor.get(link);
		awaitTags(this.issuer, SERVER, List.of("uri"), "/auth/{provider}/callback");
		assertThat(this.traces.text()).contains("/auth/link/callback").doesNotContain(Answer.query(link).get("token"));
	}

	@Test
	void requestCannotChooseItsTag() {
		Visitor visitor = this.issuer.visitor();
		Stream
			.of("/auth/tenant1/authorize", "/auth/tenant2/authorize/", "/auth/tenant3/other", "/auth/session/",
					"/.well-known/oauth-protected-resource/tenant4")
			.forEach(visitor::get);
		visitor.request("DELETE", "/auth/logout").send();
		awaitTags(this.issuer, SERVER, List.of("method", "uri"), "GET /auth/{provider}/{step}", "GET /auth/session",
				"DELETE /auth/logout");
		assertThat(tags(this.issuer, SERVER, List.of("uri"))).noneMatch((uri) -> uri.contains("tenant"));
	}

	@Test
	void serverErrorIsRecordedEvenBehindARedirectAndAUsersMistakeIsNot() {
		Visitor visitor = this.issuer.visitor();
		visitor.post("/auth/token", "grant_type", "password");
		visitor.get("/auth/link/callback?token=unknown");
		visitor.post("/auth/tenant1/authorize");
		visitor.post("/auth/link/authorize", "email", "broken@example.com");
		awaitTags(this.issuer, SERVER, List.of("uri", "exception"), "/auth/token none",
				"/auth/{provider}/{step} UnsupportedOperationException", "/auth/{provider}/{step} SignInException");
		assertThat(tags(this.issuer, SERVER, List.of("uri", "exception")))
			.filteredOn((tags) -> !tags.startsWith("/auth/{provider}/{step}"))
			.allMatch((tags) -> tags.endsWith("none"));
		assertThat(this.traces.text()).contains("error: java.lang.UnsupportedOperationException")
			.doesNotContain("token=");
	}

	/** What a tracer would be given. */
	static final class Traces implements ObservationHandler<Observation.Context> {

		private final List<String> lines = new CopyOnWriteArrayList<>();

		@Override
		public boolean supportsContext(Observation.Context context) {
			return true;
		}

		@Override
		public void onError(Observation.Context context) {
			this.lines.add("error: " + context.getError());
		}

		@Override
		public void onStop(Observation.Context context) {
			this.lines.add(context.getContextualName() + " " + context.getAllKeyValues());
		}

		String text() {
			return String.join("\n", this.lines);
		}

	}

	private record BrokenProvider(String name) implements Provider {

		@Override
		public Outcome authorize(Flow flow) {
			throw new UnsupportedOperationException("The provider is broken");
		}

	}

}
