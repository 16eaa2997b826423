package dev.authstarter.scim;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.event.AuthEvent;
import dev.authstarter.internal.Json;
import dev.authstarter.message.Message;
import dev.authstarter.message.MessageSender;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInCompletionHandler;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.ScimClient;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import org.aopalliance.intercept.MethodInterceptor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import tools.jackson.databind.JsonNode;

import org.springframework.aop.MethodBeforeAdvice;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.context.PayloadApplicationEvent;

import static org.assertj.core.api.Assertions.assertThat;

/** One application for all tests of a class. Each test has a company of its own. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class AbstractScimTests {

	static final String ENTERPRISE = "urn:ietf:params:scim:schemas:extension:enterprise:2.0:User";

	static final String PASSWORD = "correct horse battery staple";

	private static final AtomicInteger COMPANIES = new AtomicInteger();

	/** The listener's calls, as its method and the user or group names. */
	final List<String> heard = new CopyOnWriteArrayList<>();

	final List<String> storeCalls = new CopyOnWriteArrayList<>();

	final List<SignIn> signIns = new CopyOnWriteArrayList<>();

	final List<AuthEvent> events = new CopyOnWriteArrayList<>();

	private final List<Message> messages = new CopyOnWriteArrayList<>();

	volatile Consumer<String> beforeStoreCall;

	volatile Consumer<String> listener;

	TestApp app;

	CompanyServer company;

	Connections connections;

	Directory directory;

	String id;

	String ada;

	ScimClient scim;

	@BeforeAll
	void start() {
		this.beforeStoreCall = (call) -> {
		};
		TestClock clock = new TestClock();
		ProxyFactory store = new ProxyFactory(new MemoryStore(clock));
		store.addAdvice((MethodBeforeAdvice) (method, arguments, target) -> {
			String call = method.getName() + " " + ((arguments[0] instanceof StoreKey key) ? key.kind() : arguments[0]);
			this.storeCalls.add(call);
			this.beforeStoreCall.accept(call);
		});
		this.app = configure(TestApp.with()
			.clock(clock)
			.bean(AuthStore.class, (AuthStore) store.getProxy())
			.bean(DirectoryListener.class, recordingListener())
			.bean(MessageSender.class, this.messages::add)
			.bean(SecurityNoticeSender.class, (notice) -> {
			})
			.bean(SignInCompletionHandler.class, (signIn, session) -> this.signIns.add(signIn))
			.initializer((context) -> context.addApplicationListener((event) -> {
				if (event instanceof PayloadApplicationEvent<?> published
						&& published.getPayload() instanceof AuthEvent audit) {
					this.events.add(audit);
				}
			}))
			.properties("auth.enterprise.enabled=true", "auth.keys.algorithm=ES256", "auth.providers.link.type=link",
					"auth.limits.requests-per-ip=100000"))
			.start();
		this.company = new CompanyServer(clock);
		this.connections = this.app.bean(Connections.class);
		this.directory = this.app.bean(Directory.class);
	}

	TestApp.Builder configure(TestApp.Builder application) {
		return application;
	}

	private DirectoryListener recordingListener() {
		return ProxyFactory.getProxy(DirectoryListener.class, (MethodInterceptor) (call) -> {
			if (call.getMethod().getDeclaringClass() == Object.class) {
				return "listener";
			}
			String line = Stream.of(call.getArguments())
				.map((argument) -> (argument instanceof DirectoryUser user) ? user.userName().replaceAll("@.*", "")
						: ((DirectoryGroup) argument).displayName())
				.collect(Collectors.joining(" ", call.getMethod().getName() + " ", ""));
			this.listener.accept(line);
			this.heard.add(line);
			return null;
		});
	}

	@BeforeEach
	void nextCompany() {
		this.listener = (line) -> {
		};
		this.beforeStoreCall = (call) -> {
		};
		this.id = "co" + COMPANIES.incrementAndGet();
		this.ada = at("ada");
		this.scim = connect(this.id);
		List.of(this.heard, this.signIns, this.events, this.storeCalls).forEach(List::clear);
	}

	@AfterAll
	void stop() {
		this.app.close();
		this.company.close();
	}

	ScimClient connect(String connection) {
		this.connections.save(Connection.withId(connection)
			.domains(List.of(connection + ".example"))
			.exempt(List.of("root@" + connection + ".example"))
			.oidc(new Connection.Oidc(this.company.issuer(connection), CompanyServer.CLIENT_ID, "secret"))
			.allowPrivateNetwork(true)
			.build());
		return new ScimClient(this.app.visitor(), this.connections.urls(connection).scim(),
				this.connections.createScimToken(connection));
	}

	String at(String name) {
		return name + "@" + this.id + ".example";
	}

	Answer signIn(String subject, String email, Object... claims) {
		return this.company.signIn(this.app.visitor(), this.id, subject, email, claims);
	}

	Answer signInByLink(String email) {
		Visitor visitor = this.app.visitor();
		visitor.post("/auth/link/authorize", "email", email);
		return visitor.get(lastSecret());
	}

	String lastSecret() {
		return this.messages.get(this.messages.size() - 1).secret();
	}

	/** The subject of the browser's session, or "nobody". */
	static String subjectOf(Visitor visitor) {
		return visitor.fetch("/auth/session").json().path("subject").asString("nobody");
	}

	static String subjectOf(Answer signIn) {
		assertThat(signIn.status()).as("%s", signIn).isBetween(302, 303);
		return subjectOf(signIn.visitor());
	}

	static JsonNode json(String text) {
		return Json.tree(text.replace('\'', '"'));
	}

	static List<String> ids(Answer list) {
		return ScimClient.expect(200, list)
			.json()
			.path("Resources")
			.valueStream()
			.map((found) -> found.path("id").asString())
			.toList();
	}

	List<String> membersOf(String group) {
		return this.scim.get(group)
			.json()
			.path("members")
			.valueStream()
			.map((member) -> member.path("value").asString())
			.toList();
	}

	/** Everything that SCIM and connections have stored. */
	Map<StoreKey, String> stored() {
		Map<StoreKey, String> entries = new HashMap<>();
		this.app.bean(AuthStore.class).forEach((entry) -> {
			if (entry.key().kind().matches("(scim|org)-.*")) {
				entries.put(entry.key(), entry.value());
			}
		});
		return entries;
	}

	static void assertError(Answer answer, int status, String scimType) {
		assertThat(answer.status()).as("%s", answer).isEqualTo(status);
		assertThat(answer.header("Content-Type")).isEqualTo("application/scim+json");
		JsonNode error = answer.json();
		assertThat(error.path("schemas")).isEqualTo(json("['urn:ietf:params:scim:api:messages:2.0:Error']"));
		assertThat(error.path("status").stringValue()).isEqualTo(String.valueOf(status));
		assertThat(error.path("detail").asString()).isNotBlank();
		assertThat(error.path("scimType").asString("")).as("%s", answer).isEqualTo(scimType);
	}

}
