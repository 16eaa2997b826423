package dev.authstarter.sample;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;

import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * The sample with its own profiles, but on free ports and with a clock that tests move.
 */
record RunningSample(ConfigurableApplicationContext context, String url) implements AutoCloseable {

	/** As the README's command starts it. */
	static RunningSample demo(TestClock clock) {
		return run("demo", TestApp.freePort(), clock, "demo.port=" + TestApp.freePort());
	}

	static RunningSample issuer(int clientPort, TestClock clock) {
		String client = "http://localhost:" + clientPort;
		return run("demo,issuer", TestApp.freePort(), clock, "demo.port=" + TestApp.freePort(),
				"auth.issuer.clients.sample-client.redirect-uris=" + client + "/auth/callback",
				"auth.issuer.clients.sample-client.post-logout-redirect-uris=" + client + "/");
	}

	RunningSample client(int port) {
		return run("client", port, this.context.getBean(TestClock.class), "auth.client.issuer=" + this.url + "/auth");
	}

	private static RunningSample run(String profiles, int port, TestClock clock, String... more) {
		ApplicationContextInitializer<GenericApplicationContext> withClock = (context) -> context
			.registerBean(TestClock.class, () -> clock);
		String[] arguments = Stream
			.concat(Stream.of("spring.profiles.active=" + profiles, "server.port=" + port, "server.shutdown=immediate",
					"spring.datasource.url=jdbc:h2:mem:" + port, "auth.store.type=memory"), Stream.of(more))
			.map("--"::concat)
			.toArray(String[]::new);
		return new RunningSample(
				new SpringApplicationBuilder(SampleLoader.CLASS_PATH, SampleApplication.class).initializers(withClock)
					.run(arguments),
				"http://localhost:" + port);
	}

	<T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

	List<String> accountIds() {
		return bean(JdbcClient.class).sql("select id from account").query(String.class).list();
	}

	@Override
	public void close() {
		this.context.close();
	}

}
