package dev.authstarter.examples;

import java.util.UUID;
import java.util.stream.Stream;

import com.example.existing.NoticeboardApp;
import dev.authstarter.support.TestApp;

import org.springframework.jdbc.core.simple.JdbcClient;

/**
 * Runs {@code examples/existing-application} with its own settings, tables and templates.
 */
public final class ExistingApplicationExample {

	/** The password of ada, and of each user whom a test adds. */
	public static final String PASSWORD = "ada-password";

	private static final String RESOURCES = "file:../examples/existing-application/src/main/resources/";

	private ExistingApplicationExample() {
	}

	public static TestApp.Builder app(Class<?>... more) {
		return TestApp.with(Stream.concat(Stream.of(NoticeboardApp.class), Stream.of(more)).toArray(Class<?>[]::new))
			.libraries("actuator", "h2", "jdbc", "websocket")
			.properties("spring.config.location=" + RESOURCES + "application.yml",
					"spring.sql.init.schema-locations=" + RESOURCES + "schema.sql",
					"spring.sql.init.data-locations=" + RESOURCES + "data.sql",
					"spring.thymeleaf.prefix=" + RESOURCES + "templates/",
					"spring.web.resources.static-locations=" + RESOURCES + "static/");
	}

	/** Adds a user by SQL alone, and returns the user name. */
	public static String addUser(TestApp app) {
		String name = "user-" + UUID.randomUUID().toString().substring(0, 8);
		JdbcClient jdbc = app.bean(JdbcClient.class);
		jdbc.sql("insert into users select ?, password, true, 'New Colleague', ? from users where username = 'ada'")
			.params(name, name + "@example.com")
			.update();
		jdbc.sql("insert into authorities values (?, 'ROLE_USER')").param(name).update();
		return name;
	}

	/** Disables a user by SQL alone, so that the starter is not told. */
	public static void disable(TestApp app, String name) {
		app.bean(JdbcClient.class).sql("update users set enabled = false where username = ?").param(name).update();
	}

}
