package dev.authstarter.enterprise;

import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;

import dev.authstarter.account.EmailChanger;
import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ReplaceController;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.message.SecurityNoticeSender;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.Answer;
import dev.authstarter.support.CompanyServer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * One application for all tests of a class. Each test has a company of its own, and its
 * accounts are found by sign-in method or else by address.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class AbstractConnectionTests {

	static final String PASSWORD = "correct horse battery staple";

	private static final AtomicInteger COMPANIES = new AtomicInteger();

	private final Map<String, String> accounts = new ConcurrentHashMap<>();

	final InterceptingStore store = new InterceptingStore();

	TestApp app;

	Shop shop;

	CompanyServer company;

	Connections connections;

	OAuthApp client;

	String id;

	String ada;

	@BeforeAll
	void start() {
		this.app = this.store.into(Shop.app(ReplaceController.class))
			.bean(Provider.class, new SocialProvider())
			.bean(EmailChanger.class, (subject, from, to) -> EmailChanger.Result.changed())
			.bean(SecurityNoticeSender.class, (notice) -> {
			})
			.properties("auth.enterprise.enabled=true", "auth.providers.code.type=code",
					"auth.providers.password.type=password", "auth.providers.passkey.type=passkey",
					"auth.second-factor.mode=optional", "auth.account.actions=change-email", "auth.issuer.enabled=true",
					"auth.issuer.single-sign-on=true", "auth.issuer.clients.web.redirect-uris=http://localhost:3000/cb",
					"auth.limits.requests-per-ip=100000")
			.start();
		this.shop = this.app.bean(Shop.class);
		this.company = new CompanyServer(this.app.clock());
		this.connections = this.app.bean(Connections.class);
		this.client = OAuthApp.of(this.app);
	}

	@BeforeEach
	void nextCompany() {
		this.id = newId();
		this.ada = "ada@" + this.id + ".example";
		this.shop.reset();
		this.shop.handler = (signIn) -> {
			Identity identity = signIn.identity();
			String email = identity.email().orElse(identity.provider() + identity.subject());
			return SignInResult
				.session(User.of(this.accounts.computeIfAbsent(identity.provider() + " " + identity.subject(),
						(method) -> signIn.startedBy(User.class).map(User::email).orElse(email))));
		};
	}

	@AfterAll
	void stop() {
		this.app.close();
		this.company.close();
	}

	static String newId() {
		return "co" + COMPANIES.incrementAndGet();
	}

	Connection.Builder connection(String of) {
		return Connection.withId(of)
			.domains(List.of(of + ".example"))
			.oidc(new Connection.Oidc(this.company.issuer(of), CompanyServer.CLIENT_ID, CompanyServer.CLIENT_SECRET))
			.allowPrivateNetwork(true);
	}

	void connect(UnaryOperator<Connection.Builder> change) {
		this.connections.save(change.apply(connection(this.id)).build());
	}

	void connect() {
		connect(UnaryOperator.identity());
	}

	void enforce() {
		connect((connection) -> connection.enforce(true));
	}

	Answer signInAtCompany(Object... claims) {
		return this.company.signIn(this.app.visitor(), this.id, "u1", this.ada, claims);
	}

	Answer signInByLink(String email) {
		return this.shop.signIn(this.app.visitor(), email);
	}

	Answer signInSocially(Visitor visitor, String subject, String email) {
		return visitor.get("/auth/social/authorize?user=" + this.id + subject + "&mailbox=" + email);
	}

	/** The email address of the browser's account, or "nobody". */
	static String userOf(Visitor visitor) {
		return visitor.get("/").body();
	}

	/** The client's authorization request, in a browser that may be signed in. */
	Answer authorizeClient(Visitor visitor, String... changes) {
		return visitor.get(this.client
			.authorizeUrl(Stream.concat(Stream.of("provider", ""), Stream.of(changes)).toArray(String[]::new)));
	}

	String refreshTokenOf(Answer redirect) {
		assertThat(redirect.location()).as("%s", redirect).startsWith("http://localhost:3000/cb").contains("code=");
		return OAuthApp.refreshToken(this.client.exchange(Answer.query(redirect.location()).get("code")).json());
	}

	/** Vouches for any subject and address, as a consumer provider would. */
	private static final class SocialProvider implements Provider {

		@Override
		public String name() {
			return "social";
		}

		@Override
		public Outcome authorize(Flow flow) {
			return Outcome.finish(Identity.withSubject(flow.parameters().get("user"))
				.provenEmail(flow.parameters().get("mailbox"))
				.build());
		}

	}

}
