package dev.authstarter.client;

import java.util.List;
import java.util.Optional;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;

import dev.authstarter.fixtures.User;
import dev.authstarter.session.AuthSession;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.support.TestApp;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.context.annotation.Bean;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RequestMapping;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.servlet.support.RequestContextUtils;

/** A client application, with a handler that tests can swap. */
@RestController
class ClientApp {

	final List<ClientSignIn> signIns = new CopyOnWriteArrayList<>();

	final Semaphore entered = new Semaphore(0);

	final Semaphore release = new Semaphore(0);

	volatile ClientSignInHandler handler = (signIn) -> ClientSignInResult.accept();

	static TestApp.Builder of(TestApp issuer) {
		return TestApp.with(ClientApp.class)
			.clock(issuer.clock())
			.properties("auth.client.issuer=" + issuer.url("/auth"), "auth.public-paths=/");
	}

	@Bean
	SessionTypes sessionTypes() {
		return SessionTypes.of(User.class);
	}

	@Bean
	ClientSignInHandler clientSignInHandler() {
		return (signIn) -> {
			this.signIns.add(signIn);
			return this.handler.handle(signIn);
		};
	}

	@GetMapping("/")
	String home(@AuthSession Optional<User> user) {
		return user.map(User::email).orElse("nobody");
	}

	@RequestMapping({ "/orders", "/profile" })
	String page(@AuthSession User user) {
		return user.email();
	}

	@GetMapping("/slow")
	String slow() throws InterruptedException {
		this.entered.release();
		return "released " + this.release.tryAcquire(30, TimeUnit.SECONDS);
	}

	@GetMapping("/token")
	String token(HttpServletRequest request) {
		return RequestContextUtils.findWebApplicationContext(request)
			.getBean(IssuerClient.class)
			.accessToken(request)
			.orElseThrow();
	}

}
