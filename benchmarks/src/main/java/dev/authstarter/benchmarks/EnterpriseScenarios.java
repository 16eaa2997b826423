package dev.authstarter.benchmarks;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.UUID;
import java.util.function.DoubleSupplier;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.servers.Postgres;

import org.springframework.util.Assert;

/** Whether SCIM and connections cost the same in a large directory as in a small one. */
final class EnterpriseScenarios {

	private static final int REQUESTS = 50;

	private static final int LOOK_UPS = 2000;

	private static final Random RANDOM = new Random(1);

	private EnterpriseScenarios() {
	}

	static void scim() {
		try (Postgres smallDatabase = Postgres.launch();
				TestApp smallApp = start(smallDatabase);
				Postgres largeDatabase = Postgres.launch();
				TestApp largeApp = start(largeDatabase)) {
			Company small = Company.of(smallApp, 500);
			Company large = Company.of(largeApp, 50_000);
			new Comparison("microseconds").add("look-up, 500", small::lookUp)
				.add("look-up, 50,000", large::lookUp)
				.add("create, 500", small::create)
				.add("create, 50,000", large::create)
				.add("member, 500", small::changeMember)
				.add("member, 50,000", large::changeMember)
				.run(6, 15)
				.atMost(1.5, "look-up, 50,000", "look-up, 500")
				.atMost(1.5, "create, 50,000", "create, 500")
				.atMost(1.5, "member, 50,000", "member, 500");
		}
	}

	static void connections() {
		try (Postgres smallDatabase = Postgres.launch();
				TestApp small = start(smallDatabase);
				Postgres largeDatabase = Postgres.launch();
				TestApp large = start(largeDatabase)) {
			new Comparison("microseconds").add("find, 5", finder(small, 5))
				.add("find, 5,000", finder(large, 5000))
				.run(6, 15)
				.atMost(1.1, "find, 5,000", "find, 5");
		}
	}

	private static TestApp start(Postgres database) {
		return TestApp.with()
			.properties(Store.on(database).settings().toArray(String[]::new))
			.properties("auth.enterprise.enabled=true", "auth.keys.algorithm=ES256", "auth.secret=" + "s".repeat(32),
					"auth.base-url=http://localhost", "logging.level.root=warn")
			.start();
	}

	private static Connection connection(String id) {
		return Connection.withId(id)
			.domains(List.of(id + ".example"))
			.oidc(new Connection.Oidc("https://sso." + id + ".example", "app", "secret"))
			.build();
	}

	private static DoubleSupplier finder(TestApp app, int count) {
		Connections connections = app.bean(Connections.class);
		IntStream.range(0, count).forEach((number) -> connections.save(connection("c" + number)));
		return () -> micros(LOOK_UPS,
				(any) -> Assert.state(connections.findByEmail("ada@c" + RANDOM.nextInt(count) + ".example").isPresent(),
						"The connection was not found"));
	}

	private static double micros(int times, IntConsumer request) {
		long start = System.nanoTime();
		IntStream.range(0, times).forEach(request);
		return (System.nanoTime() - start) / 1e3 / times;
	}

	/** A directory whose users are all in one group. */
	private record Company(ScimClient scim, List<String> userIds, String group) {

		static Company of(TestApp app, int users) {
			Connections connections = app.bean(Connections.class);
			connections.save(connection("acme"));
			ScimClient scim = new ScimClient(app.visitor(), "/auth/scim/acme", connections.createScimToken("acme"));
			String group = scim.create("/Groups", "{'displayName':'Everybody'}");
			List<String> ids = IntStream.range(0, users)
				.parallel()
				.mapToObj((number) -> ScimClient.idOf(scim.hire(address(number))))
				.toList();
			Company company = new Company(scim, ids, group);
			IntStream.range(0, users / 500)
				.forEach((batch) -> company.patch("add", ids.subList(batch * 500, batch * 500 + 500)));
			return company;
		}

		private static String address(int number) {
			return "user" + number + "@acme.example";
		}

		double lookUp() {
			return micros(REQUESTS * 4,
					(any) -> Assert.state(this.scim
						.find("/Users", "userName eq '" + address(RANDOM.nextInt(this.userIds.size())) + "'")
						.json()
						.path("totalResults")
						.asInt() == 1, "The user was not found"));
		}

		/** The users are deleted again, so that the directory keeps its size. */
		double create() {
			List<String> created = new ArrayList<>();
			double micros = micros(REQUESTS, (any) -> created.add(this.scim.hire(UUID.randomUUID() + "@acme.example")));
			created.forEach((user) -> ScimClient.expect(204, this.scim.delete(user)));
			return micros;
		}

		double changeMember() {
			return micros(REQUESTS, (any) -> {
				List<String> user = List.of(this.userIds.get(RANDOM.nextInt(this.userIds.size())));
				patch("remove", user);
				patch("add", user);
			}) / 2;
		}

		private void patch(String operation, List<String> ids) {
			ScimClient.expect(204, this.scim.patch(this.group, "{'op':'%s','path':'members','value':[%s]}"
				.formatted(operation, ids.stream().map("{'value':'%s'}"::formatted).collect(Collectors.joining(",")))));
		}

	}

}
