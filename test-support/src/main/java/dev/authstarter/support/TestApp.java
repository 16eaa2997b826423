package dev.authstarter.support;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

import org.springframework.boot.SpringApplication;
import org.springframework.boot.autoconfigure.EnableAutoConfiguration;
import org.springframework.boot.builder.SpringApplicationBuilder;
import org.springframework.context.ApplicationContextInitializer;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.context.support.GenericApplicationContext;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.core.io.ResourceLoader;

/**
 * An application on a real server on loopback, with a clock of its own and the memory
 * store.
 */
public final class TestApp implements AutoCloseable {

	static {
		QuickRsaKeys.install();
	}

	private final ConfigurableApplicationContext context;

	private TestApp(ConfigurableApplicationContext context) {
		this.context = context;
	}

	/**
	 * @param sources configuration classes, controllers and other beans
	 */
	public static Builder with(Class<?>... sources) {
		return new Builder(sources);
	}

	public static int freePort() {
		try (ServerSocket socket = new ServerSocket(0, 0, InetAddress.getLoopbackAddress())) {
			return socket.getLocalPort();
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

	public int port() {
		return this.context.getEnvironment().getRequiredProperty("local.server.port", Integer.class);
	}

	public String url(String path) {
		return "http://localhost:" + port() + path;
	}

	/** A new visitor with no cookies. */
	public Visitor visitor() {
		return new Visitor(url(""));
	}

	public TestClock clock() {
		return bean(TestClock.class);
	}

	public <T> T bean(Class<T> type) {
		return this.context.getBean(type);
	}

	public ConfigurableApplicationContext context() {
		return this.context;
	}

	@Override
	public void close() {
		this.context.close();
	}

	public static final class Builder {

		private final Map<String, Object> properties = new LinkedHashMap<>();

		private final List<ApplicationContextInitializer<GenericApplicationContext>> initializers = new ArrayList<>();

		private final List<String> libraries = new ArrayList<>();

		private final Class<?>[] sources;

		private TestClock clock = new TestClock();

		private Builder(Class<?>[] sources) {
			this.sources = sources;
			properties("server.port=0", "server.address=127.0.0.1", "server.shutdown=immediate",
					"auth.store.type=memory", "spring.config.name=none", "spring.main.banner-mode=off",
					"spring.main.register-shutdown-hook=false", "spring.jmx.enabled=false",
					"springdoc.api-docs.enabled=false", "server.tomcat.threads.min-spare=2");
		}

		/** Each is {@code name=value}; a bare name removes a default. */
		public Builder properties(String... pairs) {
			for (String pair : pairs) {
				String[] parts = pair.split("=", 2);
				this.properties.compute(parts[0], (name, old) -> (parts.length == 2) ? parts[1] : null);
			}
			return this;
		}

		/** Adds some of the module's optional {@link Libraries}. */
		public Builder libraries(String... names) {
			this.libraries.addAll(List.of(names));
			return this;
		}

		/** For several applications that share a time. */
		public Builder clock(TestClock clock) {
			this.clock = clock;
			return this;
		}

		/**
		 * Adds a connection to a {@link CompanyServer} bean, on the clock that is set by
		 * now.
		 */
		public Builder connection(String id, String... settings) {
			CompanyServer company = new CompanyServer(this.clock);
			return bean(CompanyServer.class, company).properties(company.properties(id, settings));
		}

		public <T> Builder bean(Class<T> type, T bean) {
			String name = "test" + type.getSimpleName() + this.initializers.size();
			return initializer((starting) -> starting.registerBean(name, type, () -> bean));
		}

		public Builder initializer(ApplicationContextInitializer<GenericApplicationContext> initializer) {
			this.initializers.add(initializer);
			return this;
		}

		public TestApp start() {
			ClassLoader loader = Libraries.only(this.libraries);
			// Tests of a module with nothing optional may bring a context class loader.
			ResourceLoader classPath = (loader instanceof Libraries) ? new DefaultResourceLoader(loader) : null;
			SpringApplication application = new SpringApplicationBuilder(classPath, Base.class).sources(this.sources)
				.build();
			application.setDefaultProperties(this.properties);
			application.setApplicationContextFactory(WarmContext.FACTORY);
			application.addInitializers((ApplicationContextInitializer<GenericApplicationContext>) (starting) -> {
				starting.registerBean(TestClock.class, () -> this.clock);
				this.initializers.forEach((initializer) -> initializer.initialize(starting));
			});
			return new TestApp(application.run());
		}

		/** The message of what stops start-up. Fails if nothing does. */
		public String failure() {
			try {
				start().close();
			}
			catch (RuntimeException ex) {
				Throwable cause = ex;
				while (cause.getCause() != null && !cause.getClass().getSimpleName().equals("SetupException")) {
					cause = cause.getCause();
				}
				return cause.getMessage();
			}
			throw new AssertionError("The application started");
		}

	}

	@EnableAutoConfiguration
	static class Base {

	}

}
