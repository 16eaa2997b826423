package dev.authstarter.walk.mfa;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.RecordingMessageSender;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.SessionContext;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.SignIn;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.TestApp;

import org.springframework.http.ResponseEntity;
import org.springframework.security.crypto.password.NoOpPasswordEncoder;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** An issuer with single sign-on, whose handler treats each client in another way. */
final class WalkApplication {

	static final String CALLBACK = "https://client.example/callback";

	private WalkApplication() {
	}

	@SuppressWarnings("deprecation")
	static TestApp start(String mode, boolean handler, boolean lazy) {
		TestApp.Builder builder = TestApp.with(Switching.class)
			.bean(SessionTypes.class, SessionTypes.of(User.class, Profile.class))
			.bean(RecordingMessageSender.class, new RecordingMessageSender())
			.bean(PasswordEncoder.class, NoOpPasswordEncoder.getInstance())
			.properties("auth.providers.code=", "auth.providers.password=", "auth.providers.passkey=",
					"auth.second-factor.mode=" + mode, "spring.main.lazy-initialization=" + lazy,
					"auth.keys.algorithm=ES256", "auth.issuer.enabled=true", "auth.issuer.single-sign-on=true",
					"auth.limits.requests-per-ip=100000", "auth.limits.messages-per-address=1000");
		for (Target target : Target.values()) {
			builder.properties("auth.issuer.clients.%s.redirect-uris=%s".formatted(target.clientId(), CALLBACK));
		}
		return (handler ? builder.bean(SignInHandler.class, WalkApplication::handle) : builder).start();
	}

	private static SignInResult handle(SignIn signIn) {
		String email = signIn.identity().email().orElseThrow();
		return switch (Target.values()[signIn.clientId().map((id) -> id.charAt(1) - '0').orElse(0)]) {
			case STRICT -> SignInResult.session(User.of(email)).requireSecondFactor();
			case NO_SUBJECT -> SignInResult.session(new Profile(email));
			case RESPONSE -> SignInResult
				.respond(ResponseEntity.status(303).header("Location", CALLBACK + "?code=own&email=" + email).build());
			default -> SignInResult.session(User.of(email));
		};
	}

	/** What a sign-in is for. */
	enum Target {

		SITE, CLIENT, STRICT, NO_SUBJECT, RESPONSE;

		String clientId() {
			return "c" + ordinal();
		}

		OAuthApp at(TestApp app) {
			return new OAuthApp(app, clientId(), CALLBACK, "");
		}

	}

	@SessionType("profile")
	record Profile(String email) {
	}

	@RestController
	static class Switching {

		private final SessionContext context;

		Switching(SessionContext context) {
			this.context = context;
		}

		@PostMapping("/as")
		String become(@RequestParam String email) {
			this.context.replace(User.of(email));
			return this.context.type();
		}

	}

}
