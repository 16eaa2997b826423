package dev.authstarter.test;

import java.net.URI;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.FederatedUser;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.Identity;
import jakarta.servlet.http.Cookie;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpMethod;
import org.springframework.http.MediaType;
import org.springframework.mock.web.MockHttpServletResponse;
import org.springframework.security.test.web.servlet.setup.SecurityMockMvcConfigurers;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.test.web.servlet.request.MockHttpServletRequestBuilder;
import org.springframework.test.web.servlet.request.MockMvcRequestBuilders;
import org.springframework.test.web.servlet.setup.MockMvcBuilders;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.util.function.ThrowingSupplier;
import org.springframework.web.context.WebApplicationContext;

/**
 * Plays a customer's identity provider and SCIM client in a {@code @SpringBootTest}, with
 * no server or container. Your policies, handler and listeners run as they do in
 * production.
 *
 * <pre class="code">
 * FakeCompany acme = FakeCompany.of(context, "acme");
 * acme.hire("ada&#64;acme.example", "Ada Lovelace");
 * Cookie[] ada = acme.signIn("ada&#64;acme.example").cookies();
 * acme.dismiss("ada&#64;acme.example");
 * mvc.perform(get("/api/me").cookie(ada)).andExpect(status().isUnauthorized());
 * </pre>
 * <p>
 * The connection's own SAML or OpenID Connect settings are not used from then on. The
 * company's employees last as long as the application context, so give each test its own
 * addresses. Every method except {@link #signIn} needs
 * {@code auth-spring-boot-starter-scim}, and throws {@link AssertionError} if its SCIM
 * request fails, as it does when a listener throws.
 */
public final class FakeCompany {

	private final String id;

	private final Connections connections;

	private final FakeIdentityProviders identityProviders;

	private final Employees employees;

	private final MockMvc mvc;

	private final String contextPath;

	private final Supplier<String> scimToken;

	private FakeCompany(WebApplicationContext context, Connections connections, String id) {
		this.id = id;
		this.connections = connections;
		this.identityProviders = context.getBean(FakeIdentityProviders.class);
		this.employees = this.identityProviders.takeOver(id);
		this.mvc = MockMvcBuilders.webAppContextSetup(context)
			.apply(SecurityMockMvcConfigurers.springSecurity())
			.build();
		this.contextPath = context.getBean(Site.class).prefix();
		this.scimToken = SingletonSupplier.of(() -> connections.createScimToken(id));
	}

	/**
	 * Takes over a connection from the settings, or one that the test has saved.
	 * @throws IllegalArgumentException if there is no such connection
	 */
	public static FakeCompany of(WebApplicationContext context, String connection) {
		Connections connections = context.getBeanProvider(Connections.class).getIfAvailable();
		Assert.isTrue(connections != null && connections.find(connection).isPresent(),
				() -> "The application has no connection '%s'. A FakeCompany needs a @SpringBootTest with that connection under auth.connections, or saved through Connections"
					.formatted(connection));
		return new FakeCompany(context, connections, connection);
	}

	/**
	 * Signs an employee in, in a new browser. They need not have been hired. The identity
	 * provider vouches even for one who was dismissed.
	 * @param email the address that the identity provider asserts
	 * @param groups the groups that it asserts
	 */
	public SignInResponse signIn(String email, String... groups) {
		Connections.Urls urls = this.connections.urls(this.id);
		MockHttpServletResponse started = send(request(HttpMethod.GET, urls.signIn()));
		String location = String.valueOf(started.getRedirectedUrl());
		if (!location.startsWith(FakeIdentityProviders.URL)) {
			return new SignInResponse(started);
		}
		Employee employee = this.employees.byEmail.computeIfAbsent(email, (any) -> Employee.create(email));
		Identity identity = Identity.withSubject(employee.id()).provenEmail(email).name(employee.name()).build();
		String code = this.identityProviders.issueCode(new FederatedUser(identity, FakeIdentityProviders.URL,
				FederatedUser.IdKind.OBJECT_ID, null, List.of(groups), null, List.of()));
		return new SignInResponse(send(
				request(HttpMethod.GET, urls.callback() + "?" + URI.create(location).getRawQuery() + "&code=" + code)
					.cookie(started.getCookies())));
	}

	/**
	 * Provisions an employee. If the address was a dismissed employee's, that one is
	 * deleted first, and this is another person.
	 */
	public void hire(String email, String name) {
		Employee known = this.employees.byEmail.get(email);
		if (known != null && known.dismissed() && known.scimId() != null) {
			delete(email);
		}
		String employeeId = ((known != null && !known.dismissed()) ? known : Employee.create(name)).id();
		Map<String, Object> user = new HashMap<>(names(email));
		user.putAll(Map.of("schemas", List.of("urn:ietf:params:scim:schemas:core:2.0:User"), "externalId", employeeId,
				"displayName", name, "active", true));
		String scimId = scim(HttpMethod.POST, "/Users", user).path("id").stringValue();
		this.employees.byEmail.put(email, new Employee(employeeId, name, scimId, false));
	}

	/** Gives an employee another user name and address. */
	public void rename(String email, String newEmail) {
		replace(email, names(newEmail));
		this.employees.byEmail.put(newEmail, Objects.requireNonNull(this.employees.byEmail.remove(email)));
	}

	/** Deactivates an employee. */
	public void dismiss(String email) {
		setActive(email, false);
	}

	/** Reactivates an employee who was dismissed. */
	public void reinstate(String email) {
		setActive(email, true);
	}

	/** Deletes an employee's SCIM user. */
	public void delete(String email) {
		scim(HttpMethod.DELETE, "/Users/" + scimIdOf(email), Map.of());
		this.employees.byEmail.computeIfPresent(email,
				(same, employee) -> new Employee(employee.id(), employee.name(), null, true));
	}

	/** Adds an employee to a group, which is created if it is new. */
	public void addToGroup(String email, String group) {
		changeMember("add", email, group);
	}

	/** Removes an employee from a group. */
	public void removeFromGroup(String email, String group) {
		changeMember("remove", email, group);
	}

	private void changeMember(String operation, String email, String group) {
		String groupId = this.employees.groupIds.computeIfAbsent(group,
				(name) -> scim(HttpMethod.POST, "/Groups",
						Map.of("schemas", List.of("urn:ietf:params:scim:schemas:core:2.0:Group"), "displayName", name))
					.path("id")
					.stringValue());
		patch("/Groups/" + groupId,
				Map.of("op", operation, "path", "members", "value", List.of(Map.of("value", scimIdOf(email)))));
	}

	private void setActive(String email, boolean active) {
		replace(email, Map.of("active", active));
		this.employees.byEmail.computeIfPresent(email,
				(same, employee) -> new Employee(employee.id(), employee.name(), employee.scimId(), !active));
	}

	private static Map<String, Object> names(String email) {
		return Map.of("userName", email, "emails", List.of(Map.of("value", email, "type", "work", "primary", true)));
	}

	private void replace(String email, Map<String, Object> attributes) {
		patch("/Users/" + scimIdOf(email), Map.of("op", "replace", "value", attributes));
	}

	private void patch(String path, Map<String, Object> operation) {
		scim(HttpMethod.PATCH, path, Map.of("schemas", List.of("urn:ietf:params:scim:api:messages:2.0:PatchOp"),
				"Operations", List.of(operation)));
	}

	private String scimIdOf(String email) {
		return Optional.ofNullable(this.employees.byEmail.get(email))
			.map(Employee::scimId)
			.orElseThrow(() -> new IllegalArgumentException(email + " has not been hired"));
	}

	private JsonNode scim(HttpMethod method, String path, Map<String, Object> body) {
		MockHttpServletResponse response = send(request(method, this.connections.urls(this.id).scim() + path)
			.header(HttpHeaders.AUTHORIZATION, "Bearer " + this.scimToken.get())
			.contentType("application/scim+json")
			.content(Json.MAPPER.writeValueAsBytes(body)));
		JsonNode json = Json.MAPPER.readTree(response.getContentAsByteArray());
		if (response.getStatus() >= 300) {
			throw new AssertionError("The SCIM request %s %s got status %d: %s".formatted(method, path,
					response.getStatus(), json.path("detail").stringValue("")));
		}
		return json;
	}

	private MockHttpServletRequestBuilder request(HttpMethod method, String url) {
		return MockMvcRequestBuilders.request(method, URI.create(url)).contextPath(this.contextPath);
	}

	private MockHttpServletResponse send(MockHttpServletRequestBuilder request) {
		return ThrowingSupplier
			.of(() -> this.mvc.perform(request.accept(MediaType.APPLICATION_JSON)).andReturn().getResponse())
			.get();
	}

	/**
	 * The last response of a sign-in: a redirect to its target or to a step such as MFA,
	 * or an error.
	 *
	 * @param response the response
	 */
	public record SignInResponse(MockHttpServletResponse response) {

		/** Returns the error code, or empty if the sign-in was not refused. */
		public Optional<String> error() {
			return Optional.of(this.response)
				.filter((sent) -> sent.getStatus() >= 400)
				.map((sent) -> Json.readObject(sent.getContentAsByteArray())
					.map((body) -> String.valueOf(body.get("error")))
					.orElse(String.valueOf(sent.getStatus())));
		}

		/**
		 * Returns the cookies that the browser now has, for MockMvc's {@code cookie}.
		 * @throws AssertionError if the sign-in was refused
		 */
		public Cookie[] cookies() {
			error().ifPresent((error) -> {
				throw new AssertionError("The sign-in failed with " + error);
			});
			return Stream.of(this.response.getCookies())
				.filter((cookie) -> cookie.getMaxAge() != 0)
				.toArray(Cookie[]::new);
		}

	}

	/** What a company remembers between tests. */
	static final class Employees {

		private final Map<String, Employee> byEmail = new ConcurrentHashMap<>();

		private final Map<String, String> groupIds = new ConcurrentHashMap<>();

	}

	private record Employee(String id, String name, @Nullable String scimId, boolean dismissed) {

		static Employee create(String name) {
			return new Employee(UUID.randomUUID().toString(), name, null, false);
		}

	}

}
