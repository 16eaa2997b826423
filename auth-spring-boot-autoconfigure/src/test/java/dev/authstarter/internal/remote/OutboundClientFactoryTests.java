package dev.authstarter.internal.remote;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;

import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLPeerUnverifiedException;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsExchange;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import dev.authstarter.fixtures.OutboundClients;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestCertificate;
import dev.authstarter.support.TestClock;
import io.micrometer.observation.Observation;
import io.micrometer.observation.ObservationRegistry;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

import org.springframework.boot.http.client.autoconfigure.ClientHttpRequestFactoryBuilderCustomizer;
import org.springframework.http.client.observation.ClientRequestObservationContext;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class OutboundClientFactoryTests {

	private static final int WITH_CERTIFICATE = 200;

	private static final int WITHOUT_CERTIFICATE = 401;

	private static final ObservationRegistry REGISTRY = ObservationRegistry.create();

	private static final List<Observation.Context> OBSERVED = new CopyOnWriteArrayList<>();

	private static HttpsServer server;

	private static TestApp app;

	@BeforeAll
	static void start() throws IOException {
		server = startServer();
		REGISTRY.observationConfig()
			.observationHandler(
					(context) -> context instanceof ClientRequestObservationContext && OBSERVED.add(context));
		String keyStore = TestCertificate.serverProperties()[0].split("=", 2)[1];
		app = TestApp.with()
			.bean(ObservationRegistry.class, REGISTRY)
			.bean(ClientHttpRequestFactoryBuilderCustomizer.class, (builder) -> builder.withCustomizer((factory) -> {
				throw new AssertionError("The application's customizer was applied");
			}))
			.properties("auth.outbound.ssl-bundle=corp", "spring.http.clients.redirects=follow",
					"spring.ssl.bundle.jks.corp.keystore.location=" + keyStore,
					"spring.ssl.bundle.jks.corp.keystore.password=changeit",
					"spring.ssl.bundle.jks.corp.truststore.location=" + keyStore,
					"spring.ssl.bundle.jks.corp.truststore.password=changeit")
			.start();
	}

	private static HttpsServer startServer() throws IOException {
		HttpsServer https = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
		https.setHttpsConfigurator(new HttpsConfigurator(TestCertificate.context()) {
			@Override
			public void configure(HttpsParameters parameters) {
				SSLParameters ssl = getSSLContext().getDefaultSSLParameters();
				ssl.setWantClientAuth(true);
				parameters.setSSLParameters(ssl);
			}
		});
		https.createContext("/", (exchange) -> {
			exchange.sendResponseHeaders(statusFor((HttpsExchange) exchange), -1);
			exchange.close();
		});
		https.createContext("/moved", (exchange) -> {
			exchange.getResponseHeaders().set("Location", "/");
			exchange.sendResponseHeaders(302, -1);
			exchange.close();
		});
		https.start();
		return https;
	}

	private static int statusFor(HttpsExchange exchange) {
		try {
			exchange.getSSLSession().getPeerCertificates();
			return WITH_CERTIFICATE;
		}
		catch (SSLPeerUnverifiedException ex) {
			return WITHOUT_CERTIFICATE;
		}
	}

	@AfterAll
	static void stop() {
		server.stop(0);
		app.close();
	}

	@BeforeEach
	void reset() {
		OBSERVED.clear();
	}

	private static String url(String path) {
		return "https://127.0.0.1:" + server.getAddress().getPort() + path;
	}

	private static OutboundLimits limits(boolean publicOnly) {
		return new OutboundLimits(Duration.ofSeconds(30), 1, 1, 1, publicOnly);
	}

	private static OutboundResponse get(String path, Map<String, String> headers) {
		return app.bean(OutboundClientFactory.class).create(limits(false)).get("The key set", url(path), headers);
	}

	@Test
	void getWhenBundleIsConfiguredThenTrustsItAndPresentsItsCertificate() {
		assertThat(get("/", Map.of()).status()).isEqualTo(WITH_CERTIFICATE);
		assertThatThrownBy(() -> OutboundClients.withDefaults(new TestClock())
			.create(limits(false))
			.get("The key set", url("/"), Map.of())).hasMessageContaining("certification path");
	}

	/** Uses a connection directly, since the SSRF guard refuses the loopback server. */
	@Test
	void sendWhenHostIsUntrustedThenPresentsNoCertificateAndTagsNoHost() {
		OutboundConnection connection = app.bean(OutboundClientFactory.class).newConnection(limits(true));
		int status = connection.send(OutboundRequest.of("The key set", url("/"), Map.of(), null)).status();
		connection.close();
		assertThat(status).isEqualTo(WITHOUT_CERTIFICATE);
		assertThat(OBSERVED.get(0).getLowCardinalityKeyValue("client.name").getValue()).isEqualTo("none");
	}

	@Test
	void getWhenApplicationFollowsRedirectsThenStillDoesNot() {
		assertThat(get("/moved", Map.of()).status()).isEqualTo(302);
	}

	@Test
	void observationJoinsTheCurrentTraceAndHasNoQueryOrPathTag() {
		Observation parent = Observation.createNotStarted("request", REGISTRY);
		parent.observe(() -> assertThat(get("/tenant-7?proof=s3cret", Map.of()).isSuccess()).isTrue());
		Observation.Context call = OBSERVED.get(0);
		assertThat(call.getParentObservation()).isSameAs(parent);
		assertThat(call.getLowCardinalityKeyValue("uri").getValue()).isEqualTo("key-set");
		assertThat(call.getHighCardinalityKeyValue("http.url").getValue()).isEqualTo(url("/tenant-7"));
		assertThat(call.getAllKeyValues().toString()).doesNotContain("s3cret");
	}

	@Test
	void getWhenHeaderIsInvalidThenNeitherExceptionNorObservationQuotesIt() {
		assertThatThrownBy(() -> get("/", Map.of("Authorization", "Bearer s3cret\n")))
			.isInstanceOf(OutboundException.class)
			.hasMessageNotContaining("s3cret");
		assertThat(OBSERVED).isEmpty();
	}

	@Test
	void startUpWhenBundleIsUnknownThenFails() {
		assertThat(TestApp.with().properties("auth.outbound.ssl-bundle=crop").failure())
			.contains("auth.outbound.ssl-bundle is 'crop'");
	}

}
