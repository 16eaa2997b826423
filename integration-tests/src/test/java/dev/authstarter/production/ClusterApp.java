package dev.authstarter.production;

import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.message.MessageSender;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.IdentitySession;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;

import org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration;
import org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration;
import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An application with links, codes, passwords and the issuer role, of which tests start
 * as many nodes as they need.
 */
@RestController
class ClusterApp {

	/** Never looked up: visitors play the proxy. */
	static final String ORIGIN = "https://club.test";

	static final String SECRET = "3q2+7wAAAAB0aGUgY2x1YidzIHNlY3JldA==";

	static final String COOKIE = "__Host-auth-token";

	/** The one person who is no {@link Member}. */
	static final String OF_BUILT_IN_TYPE = "plain@example.com";

	private static final Map<String, String> EXCLUDED = Map.of("jdbc", DataSourceAutoConfiguration.class.getName(),
			"redis", DataRedisAutoConfiguration.class.getName());

	private final Map<String, String> lastSent = new ConcurrentHashMap<>();

	static TestApp.Builder app(Class<?>... more) {
		return TestApp.with(Stream.concat(Stream.of(ClusterApp.class), Stream.of(more)).toArray(Class<?>[]::new))
			.libraries("actuator", "jdbc", "flyway", "redis", "dynamodb")
			.properties("auth.base-url=" + ORIGIN, "auth.secret=" + SECRET, "auth.public-paths=/",
					"server.forward-headers-strategy=none", "auth.issuer.allow-unregistered-clients=true",
					"auth.providers.link.type=link", "auth.providers.code.type=code",
					"auth.providers.password.type=password", "auth.issuer.enabled=true", "auth.store.timeout=30s",
					"auth.keys.algorithm=ES256", "spring.flyway.enabled=false",
					"spring.data.redis.repositories.enabled=false", using());
	}

	static TestApp.Builder on(StoreBackend storeBackend, String prefix) {
		return app().properties(storeBackend.connection())
			.properties("auth.store.type=" + storeBackend.type(), "auth.store.prefix=" + prefix,
					using(storeBackend.type()));
	}

	static TestApp.Builder embedded(Path directory) {
		return app().properties("auth.store.type=embedded", "auth.store.path=" + directory);
	}

	/** The setting that leaves out Boot's set-up for all but the given types of store. */
	static String using(String... types) {
		return "spring.autoconfigure.exclude=" + EXCLUDED.keySet()
			.stream()
			.filter((type) -> !List.of(types).contains(type))
			.map(EXCLUDED::get)
			.collect(Collectors.joining(","));
	}

	static Visitor visitor(TestApp node) {
		return at(node, new Visitor(ORIGIN));
	}

	/** Sends a visitor's next requests to this node. */
	static Visitor at(TestApp node, Visitor visitor) {
		return visitor.reaching(ORIGIN, node.url(""));
	}

	static Visitor signedIn(TestApp node, String name) {
		Visitor visitor = visitor(node);
		assertThat(visitor.post("/auth/instant/authorize", "name", name).setCookies())
			.anyMatch((cookie) -> cookie.startsWith(COOKIE));
		return visitor;
	}

	static Answer me(TestApp node, String token) {
		return visitor(node).request("GET", "/me").bearer(token).send();
	}

	/** The last link or code that a node has sent to an address. */
	static String sent(TestApp node, String address) {
		return node.bean(ClusterApp.class).sentTo(address);
	}

	String sentTo(String address) {
		return this.lastSent.get(address);
	}

	@Bean
	SessionTypes sessionTypes() {
		return SessionTypes.of(Member.class);
	}

	@Bean
	MessageSender sender() {
		return (message) -> this.lastSent.put(message.to(), message.secret());
	}

	@Bean
	SecurityNoticeSender noticeSender() {
		return (notice) -> {
		};
	}

	@Bean
	SignInHandler signInHandler() {
		return (signIn) -> {
			Identity identity = signIn.identity();
			String email = identity.email().orElseThrow();
			return SignInResult.session(email.equals(OF_BUILT_IN_TYPE)
					? new IdentitySession(identity.provider(), identity.subject(), email, null) : Member.of(email));
		};
	}

	@Bean
	Provider instant() {
		return new Provider() {

			@Override
			public String name() {
				return "instant";
			}

			@Override
			public Outcome authorize(Flow flow) {
				String name = flow.parameters().get("name");
				return Outcome.finish(Identity.withSubject(name).provenEmail(name + "@example.com").build());
			}

		};
	}

	@GetMapping("/")
	String home(@AuthSession Optional<Member> member) {
		return member.map(Member::email).orElse("nobody");
	}

	@GetMapping({ "/me", "/notes" })
	String me(@AuthSession Member member) {
		return member.email();
	}

	@SessionType("member")
	public record Member(@SessionSubject String id, String email) {

		static Member of(String email) {
			return new Member(UUID.nameUUIDFromBytes(email.getBytes(StandardCharsets.UTF_8)).toString(), email);
		}

	}

}
