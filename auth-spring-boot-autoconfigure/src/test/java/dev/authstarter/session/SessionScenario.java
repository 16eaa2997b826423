package dev.authstarter.session;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.UnaryOperator;

import dev.authstarter.account.Accounts;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.signin.SignIns;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.ServletException;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;
import tools.jackson.databind.JsonNode;

import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RestController;

/** One person with one browser, and what the application decides about them. */
final class SessionScenario {

	private static final AtomicInteger PEOPLE = new AtomicInteger();

	final TestApp app;

	final Shop shop;

	final Sessions sessions;

	final Visitor browser;

	final OAuthApp client;

	final String name = "person" + PEOPLE.incrementAndGet();

	String email = this.name + "@example.com";

	/**
	 * What the handler, the refresher, {@code create} and {@code replace} are to issue.
	 */
	volatile Object record = user("first");

	volatile UnaryOperator<SignInResult.NewSession> options = UnaryOperator.identity();

	/** Whether forms are posted cross-site. */
	boolean foreign;

	/** The newest token that was not delivered in the cookie. */
	String bearer;

	/** The status of the last request. */
	int status;

	/** The error code of the last refusal, or the description if a client got it. */
	String error;

	SessionScenario(TestApp app) {
		this.app = app;
		this.shop = app.bean(Shop.class);
		this.sessions = app.bean(Sessions.class);
		this.browser = app.visitor();
		this.client = OAuthApp.of(app);
		this.shop.handler = (signIn) -> this.options.apply(SignInResult.session(this.record));
		this.shop.refresher = (session) -> RefreshResult.replace(this.record);
		app.bean(Routes.class).scenario = this;
	}

	User user(String label) {
		return new User(this.name, label, List.of());
	}

	String cookie() {
		return this.browser.cookies().get("auth-token");
	}

	String token() {
		return (this.bearer != null) ? this.bearer : cookie();
	}

	Optional<Session<?>> session() {
		return Optional.ofNullable(token()).flatMap(this.sessions::verify);
	}

	List<SessionInfo> rows() {
		return this.sessions.list(this.name);
	}

	/** Does nothing if the browser already has a session cookie. */
	void signIn() {
		if (cookie() == null) {
			this.browser.get("/auth/instant/authorize");
		}
	}

	/** Signs in with {@code ?token=}. */
	void signInForToken() {
		UnaryOperator<SignInResult.NewSession> usual = this.options;
		this.options = (session) -> usual.apply(session).asParameter();
		keepFrom(get("/auth/instant/authorize?user=" + this.name).location(), "token");
	}

	/** Signs in through the client, and gives the refresh token. */
	String signInAsClient() {
		JsonNode paid = this.client.signIn();
		this.bearer = OAuthApp.access(paid);
		return OAuthApp.refreshToken(paid);
	}

	/** The last link or code, or the fallback if none was sent. */
	String secretOr(String standIn) {
		return this.shop.recordingMessageSender.messages.isEmpty() ? standIn
				: this.shop.recordingMessageSender.last().secret();
	}

	Answer get(String url) {
		return seen(this.browser.get(url));
	}

	Answer post(String url, String... fields) {
		Visitor.Call call = this.browser.request("POST", url).form(fields);
		return seen((this.foreign ? call.from("https://other.example") : call).send());
	}

	Answer postWithBearer(String url) {
		return seen(this.browser.request("POST", url).bearer(this.bearer).send());
	}

	Answer seen(Answer answer) {
		this.status = answer.status();
		if (Objects.toString(answer.location()).contains("error_description=")) {
			this.error = Answer.query(answer.location().replace('#', '?')).get("error_description");
		}
		else if (answer.status() >= 400) {
			this.error = answer.url().endsWith("/auth/token") ? answer.json().path("error_description").asString("")
					: answer.error();
		}
		return answer;
	}

	void keepFrom(String url, String parameter) {
		this.bearer = (url != null) ? Answer.query(url.replace('#', '?')).get(parameter) : null;
	}

	void keepFrom(Answer tokenReply) {
		if (seen(tokenReply).status() == 200) {
			this.bearer = OAuthApp.access(tokenReply.json());
		}
	}

	/** Runs a call of the Java API as if it were a request. */
	void call(Runnable call) {
		try {
			call.run();
			this.status = 200;
		}
		catch (IllegalArgumentException ex) {
			this.status = 500;
		}
		catch (SignInException ex) {
			this.status = 403;
			this.error = ex.code();
		}
		catch (StoreUnavailableException ex) {
			this.status = 503;
		}
	}

	Accounts accounts() {
		return this.app.bean(Accounts.class);
	}

	void block() {
		accounts().block(this.name, "Chargebacks");
	}

	/** Signs in by code in another browser, does something there, and signs out. */
	<T> T inAnotherBrowser(Function<Visitor, T> action) {
		Visitor other = this.app.visitor();
		other.post("/auth/code/authorize", "action", "request", "email", this.email);
		other.post("/auth/code/authorize", "action", "verify", "code", secretOr("000000"));
		T result = action.apply(other);
		other.post("/auth/logout");
		return result;
	}

	void advance(Duration duration) {
		this.app.clock().advance(duration);
	}

	@RestController
	static class Routes {

		private final SessionContext context;

		private final SignIns signIns;

		private volatile SessionScenario scenario;

		Routes(SessionContext context, SignIns signIns) {
			this.context = context;
			this.signIns = signIns;
		}

		@PostMapping("/public/login")
		void login(HttpServletRequest request, HttpServletResponse response) throws IOException {
			this.signIns.complete(identity(), request, response);
		}

		@PostMapping("/public/spring-login")
		void springLogin(HttpServletRequest request, HttpServletResponse response)
				throws IOException, ServletException {
			this.signIns.successHandler()
				.identityConverter((login) -> identity())
				.onAuthenticationSuccess(request, response,
						UsernamePasswordAuthenticationToken.authenticated(this.scenario.name, null, List.of()));
		}

		private Identity identity() {
			return Identity.withSubject(this.scenario.name).provenEmail(this.scenario.email).build();
		}

		@PostMapping("/public/replace")
		void replace() {
			this.context.replace(this.scenario.record);
		}

		@PostMapping("/public/replace-twice")
		void replaceTwice() {
			replace();
			replace();
		}

		@PostMapping("/public/impersonate")
		void impersonate() {
			this.context.impersonate(this.scenario.record, "Ticket 42");
		}

		@PostMapping("/public/sign-out")
		void signOut() {
			this.context.signOut();
		}

	}

}
