package dev.authstarter.interop;

import dev.authstarter.message.MessageSender;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import dev.authstarter.session.SessionTypes;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;

import org.springframework.context.annotation.Bean;

/** An issuer whose members sign in with a code. */
public class IssuerApp {

	private volatile String lastCode;

	public static TestApp.Builder app() {
		return TestApp.with(IssuerApp.class).properties("auth.issuer.enabled=true", "auth.providers.code.type=code");
	}

	public String lastCode() {
		return this.lastCode;
	}

	/** Signs Ada in, and gives the URL that the issuer sends her back to. */
	String signIn(Visitor browser, String authorizeUrl) {
		return browser.open(authorizeUrl).submit("email", "ada@example.com").submit("code", lastCode()).location();
	}

	@Bean
	SessionTypes sessionTypes() {
		return SessionTypes.of(Member.class, Machine.class);
	}

	@Bean
	MessageSender sender() {
		return (message) -> this.lastCode = message.secret();
	}

	@Bean
	SignInHandler signInHandler() {
		return (signIn) -> {
			Identity identity = signIn.identity();
			if (identity.provider().equals("client_credentials")) {
				return SignInResult.session(new Machine(identity.subject()));
			}
			return SignInResult.session(new Member(identity.email().orElseThrow()));
		};
	}

	@SessionType("member")
	public record Member(@SessionSubject String email) {
	}

	@SessionType("machine")
	record Machine(@SessionSubject String name) {
	}

}
