package dev.authstarter.migration;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.internal.Json;
import dev.authstarter.message.MessageSender;
import dev.authstarter.migration.internal.ImportProperties;
import dev.authstarter.migration.internal.ImportRunner;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.TestClock;
import dev.authstarter.support.Visitor;
import tools.jackson.databind.JsonNode;

import org.springframework.aop.MethodBeforeAdvice;
import org.springframework.aop.framework.ProxyFactory;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.MapConfigurationPropertySource;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An issuer that has replaced OpenAuth. Its nodes share a store whose calls a test can
 * observe.
 */
final class MigratedApp {

	final TestClock clock = new TestClock();

	final MemoryStore store = new MemoryStore(this.clock);

	final RecordingMessageSender recordingMessageSender = new RecordingMessageSender();

	/**
	 * Called before each store operation with its name and kind, such as {@code take
	 * session}.
	 */
	volatile Consumer<String> watcher = (call) -> {
	};

	TestApp.Builder node(String... settings) {
		ProxyFactory proxy = new ProxyFactory(this.store);
		proxy.addAdvice((MethodBeforeAdvice) (method, arguments, target) -> this.watcher
			.accept(method.getName() + " " + ((arguments[0] instanceof StoreKey key) ? key.kind() : arguments[0])));
		return TestApp.with()
			.clock(this.clock)
			.bean(AuthStore.class, (AuthStore) proxy.getProxy())
			.bean(SessionTypes.class, SessionTypes.of(Member.class))
			.bean(MessageSender.class, this.recordingMessageSender)
			.bean(SignInHandler.class,
					(signIn) -> SignInResult.session(new Member("id-" + signIn.identity().subject())))
			.properties("auth.base-path=/", "auth.issuer.enabled=true", "auth.providers.password=",
					"auth.limits.requests-per-ip=10000", "logging.level.dev.authstarter.migration=info")
			.properties(settings);
	}

	/** Runs the import as a starting node would, without the cost of starting one. */
	static void importAt(TestApp node, String... settings) {
		Map<String, String> values = Stream.of(settings)
			.map((each) -> each.split("=", 2))
			.collect(Collectors.toMap((pair) -> pair[0], (pair) -> pair[1]));
		node.bean(ImportRunner.class)
			.run(new Binder(new MapConfigurationPropertySource(values)).bindOrCreate("auth.import.openauth",
					ImportProperties.class));
	}

	Set<StoreEntry> entries() {
		Set<StoreEntry> all = new HashSet<>();
		this.store.forEach(all::add);
		return all;
	}

	static Answer refresh(TestApp node, String token) {
		return node.visitor().post("/token", "grant_type", "refresh_token", "refresh_token", token);
	}

	static boolean signsIn(TestApp node, String email, String password) {
		Answer answer = node.visitor().post("/password/authorize", "email", email, "password", password);
		assertThat(answer.error()).isIn("", "invalid_password");
		return answer.status() == 303;
	}

	void reset(TestApp node, String email) {
		Visitor owner = node.visitor();
		owner.post("/password/change", "action", "code", "email", email);
		owner.post("/password/change", "action", "verify", "code", this.recordingMessageSender.last().secret());
		assertThat(owner
			.post("/password/change", "action", "update", "password", "a new password", "repeat", "a new password")
			.status()).isEqualTo(303);
	}

	static JsonNode part(String jwt, int index) {
		return Json.tree(new String(Base64.getUrlDecoder().decode(jwt.split("\\.")[index]), StandardCharsets.UTF_8));
	}

	@SessionType("member")
	record Member(@SessionSubject String id) {
	}

}
