package dev.authstarter.production;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;

import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.authstarter.client.IssuerClient;
import dev.authstarter.support.Programs;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestCertificate;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Timer;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * The application has a JVM of its own, since Java reads the tunneling flag only once.
 */
class OutboundCallTests {

	private final List<String> received = new CopyOnWriteArrayList<>();

	@Test
	void oneCallUsesAnAuthenticatingProxyAndAnSslBundleAndIsMeasured() throws IOException {
		HttpsServer issuer = startIssuer();
		String address = "127.0.0.1:" + issuer.getAddress().getPort();
		try (Tinyproxy proxy = new Tinyproxy(Programs.require("tinyproxy"))) {
			proxy.start();
			assertThat(runApplication(proxy.port(), "https://" + address)).contains(
					"1 request: [tag(client.name=127.0.0.1)", "tag(method=POST)", "tag(status=200)", "tag(uri=issuer)");
			assertThat(proxy.output()).containsOnlyOnce("CONNECT " + address);
			assertThat(this.received).containsExactly("/revoke token=abc, proxy credentials: null");
		}
		finally {
			issuer.stop(0);
		}
	}

	private HttpsServer startIssuer() throws IOException {
		HttpsServer server = HttpsServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
		server.setHttpsConfigurator(new HttpsConfigurator(TestCertificate.context()));
		server.createContext("/", (exchange) -> {
			this.received.add("%s %s, proxy credentials: %s".formatted(exchange.getRequestURI(),
					new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8),
					exchange.getRequestHeaders().getFirst("Proxy-Authorization")));
			exchange.sendResponseHeaders(200, -1);
			exchange.close();
		});
		server.start();
		return server;
	}

	private static String runApplication(int proxyPort, String issuer) throws IOException {
		Process java = new ProcessBuilder(Path.of(System.getProperty("java.home"), "bin", "java").toString(),
				"-XX:TieredStopAtLevel=1", "-Dhttps.proxyHost=127.0.0.1", "-Dhttps.proxyPort=" + proxyPort,
				"-Dhttps.proxyUser=shop", "-Dhttps.proxyPassword=secret", "-Djdk.http.auth.tunneling.disabledSchemes=",
				"-Dhttp.nonProxyHosts=", "-cp", System.getProperty("java.class.path"), Application.class.getName(),
				"auth.client.issuer=" + issuer, "auth.outbound.ssl-bundle=corp",
				"spring.ssl.bundle.jks.corp.truststore.password=changeit",
				"spring.ssl.bundle.jks.corp.truststore.location="
						+ TestCertificate.serverProperties()[0].split("=", 2)[1])
			.redirectErrorStream(true)
			.start();
		return new String(java.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
	}

	static final class Application {

		private Application() {
		}

		public static void main(String[] properties) {
			try (TestApp app = TestApp.with().libraries("actuator").properties(properties).start()) {
				app.bean(IssuerClient.class).revoke("abc");
				Timer timer = app.bean(MeterRegistry.class).get("http.client.requests").timer();
				System.out.println(timer.count() + " request: " + timer.getId().getTags());
			}
		}

	}

}
