package dev.authstarter.production;

import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;

import dev.authstarter.observe.internal.AuthMetrics;
import dev.authstarter.session.SessionRefreshedEvent;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.signin.SignInFailedEvent;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.simple.SimpleMeterRegistry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import tools.jackson.databind.JsonNode;

import org.springframework.beans.DirectFieldAccessor;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.context.event.EventListener;

import static org.assertj.core.api.Assertions.assertThat;

@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class ObserveTests {

	private static final List<String> SECRETS = List.of(ClusterApp.SECRET, "previous-value-1", "github-value-2",
			"client-value-3", "tiny-4");

	private TestApp app;

	@BeforeAll
	void start(@TempDir Path directory) {
		this.app = ClusterApp.app(Audit.class)
			.properties("auth.store.type=embedded", "auth.store.path=" + directory, "VAULT_VALUE=" + ClusterApp.SECRET,
					"auth.secret=${VAULT_VALUE}", "auth.keys.previous-secrets[0]=previous-value-1",
					"auth.keys.previous-secrets[1]=tiny-4", "auth.providers.github.client-id=visible-id",
					"auth.providers.github.client-secret=github-value-2",
					"auth.issuer.clients.backend.secret=client-value-3-padded-to-32-characters",
					"auth.issuer.clients.backend.redirect-uris=https://backend.test/cb",
					"management.endpoints.web.exposure.include=*", "management.endpoint.env.show-values=always",
					"management.endpoint.configprops.show-values=always",
					"management.endpoint.health.show-details=always")
			.start();
	}

	@AfterAll
	void stop() {
		this.app.close();
	}

	private double count(String name, String... tags) {
		return this.app.bean(MeterRegistry.class).get(name).tags(tags).counter().count();
	}

	@Test
	void signInFailureRefreshReuseAndRevocationAreEventsAndCounts() {
		List<String> heard = this.app.bean(Audit.class).lines;
		heard.clear();
		Visitor ada = ClusterApp.visitor(this.app);
		Answer form = ada.post("/auth/code/authorize", "action", "request", "email", "ada@example.com");
		form.submit("code", "wrong").submit("code", ClusterApp.sent(this.app, "ada@example.com"));
		ClusterAppClient client = new ClusterAppClient(this.app);
		String refreshToken = ClusterAppClient.refreshToken(client.exchange(client.code("bob")));
		client.refresh(refreshToken);
		this.app.clock().advance(Duration.ofHours(2));
		client.refresh(refreshToken);
		ada.get("/me");
		ada.post("/auth/logout");
		assertThat(heard).containsExactly("code failed: invalid_code", "signed in by code", "signed in by instant",
				"refreshed by web", "REUSED", "refreshed by cookie", "SIGNED_OUT");
		assertThat(count("auth.signins", "provider", "code", "type", "member")).isOne();
		assertThat(count("auth.signin.failures", "provider", "code", "error", "invalid_code")).isOne();
		assertThat(count("auth.session.refreshes", "type", "member")).isEqualTo(2);
		assertThat(count("auth.session.revocations", "reason", "reused")).isOne();
		assertThat(count("auth.session.revocations", "reason", "signed_out")).isOne();
		assertThat(this.app.bean(MeterRegistry.class).get("auth.store.calls").functionTimer().count())
			.isGreaterThan(10);
	}

	@Test
	void tagsStayBoundedWithAProviderForEachTenant() {
		SimpleMeterRegistry registry = new SimpleMeterRegistry();
		try (AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext()) {
			context.registerBean(AuthMetrics.class, () -> new AuthMetrics(List.of("link"), Optional::empty));
			context.refresh();
			context.getBean(AuthMetrics.class).bindTo(registry);
			IntStream.range(0, 500).forEach((i) -> context.publishEvent(new Failed("tenant" + i, "error" + i)));
			context.publishEvent(new Failed("link", "error0"));
		}
		assertThat(registry.getMeters()).hasSize(52);
		assertThat(registry.get("auth.signin.failures").tags("provider", "other", "error", "other").counter().count())
			.isEqualTo(450);
		assertThat(registry.get("auth.signin.failures").tags("provider", "link").counter().count()).isOne();
	}

	@Test
	void healthShowsTheStore() {
		JsonNode store = ClusterApp.visitor(this.app)
			.fetch("/actuator/health")
			.json()
			.path("components")
			.path("authStore");
		assertThat(store).hasToString("{\"details\":{\"format\":\"3\"},\"status\":\"UP\"}");
	}

	@ParameterizedTest
	@CsvSource({ "env, visible-id", "configprops, https://backend.test/cb" })
	void actuatorMasksSecretsEvenWhereItShowsValues(String endpoint, String otherValue) {
		assertThat(ClusterApp.visitor(this.app).fetch("/actuator/" + endpoint).status()).isEqualTo(401);
		String body = ClusterApp.signedIn(this.app, "admin").fetch("/actuator/" + endpoint).body();
		assertThat(body.contains(otherValue)).as("shows other values").isTrue();
		assertThat(SECRETS).noneMatch(body::contains);
	}

	@Test
	void noSettingsObjectPrintsASecret() {
		assertThat(this.app.context().getBeansWithAnnotation(ConfigurationProperties.class).values())
			.filteredOn((bean) -> bean.getClass().getName().startsWith("dev.authstarter."))
			.hasSizeGreaterThan(1)
			.allSatisfy((bean) -> {
				assertThat(bean.toString()).doesNotContain(SECRETS);
				for (RecordComponent component : bean.getClass().getRecordComponents()) {
					if (component.getType().isRecord() || component.getType() == Map.class) {
						assertThat(new DirectFieldAccessor(bean).getPropertyValue(component.getName())).asString()
							.doesNotContain(SECRETS);
					}
				}
			});
	}

	private record Failed(String provider, String error) implements SignInFailedEvent {
	}

	static class Audit {

		final List<String> lines = new CopyOnWriteArrayList<>();

		@EventListener
		void on(SignedInEvent event) {
			this.lines.add("signed in by " + event.session().provider().orElseThrow());
		}

		@EventListener
		void on(SignInFailedEvent event) {
			this.lines.add(event.provider() + " failed: " + event.error());
		}

		@EventListener
		void on(SessionRefreshedEvent event) {
			this.lines.add("refreshed by " + event.session().clientId().orElse("cookie"));
		}

		@EventListener
		void on(SessionRevokedEvent event) {
			this.lines.add(event.reason().name());
		}

	}

}
