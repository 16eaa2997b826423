package dev.authstarter.factor;

import java.time.Duration;
import java.util.stream.Stream;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.User;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.AuthenticatorApp;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

/** Single sign-on at the issuer, with the real MFA step. */
class RememberedSignInTests extends FactorTests {

	private static final String RETURN = "http://localhost:3000/cb";

	@Override
	protected TestApp.Builder configure() {
		return super.configure().properties("auth.issuer.single-sign-on=true",
				"auth.issuer.clients.web.redirect-uris=" + RETURN);
	}

	private Answer authorize(Visitor visitor, String... more) {
		return visitor.get(OAuthApp.of(this.app)
			.authorizeUrl(Stream.concat(Stream.of("provider", ""), Stream.of(more)).toArray(String[]::new)));
	}

	@Test
	void factorThatWasPassedCountsForThatSubjectOnly() {
		Visitor other = signedIn("other-" + this.email);
		accountOf(other).addApp();
		AccountScript.Phone phone = signInAndAddApp();
		Visitor visitor = verify(atMfaStep(), phone.code()).visitor();
		assertThat(authorize(visitor).location()).startsWith(RETURN + "?code=");
		this.shop.handler = (signIn) -> SignInResult.session(User.of("other-" + this.email));
		assertThat(authorize(visitor).location()).startsWith(this.app.url(FACTOR));
		assertThat(authorize(visitor, "prompt", "none").location()).contains("error=interaction_required");
	}

	@Test
	void turningTheFactorOnEndsOtherBrowsersRememberedSignIns() {
		Visitor thief = byPassword(this.app.visitor()).visitor();
		assertThat(authorize(thief).location()).startsWith(RETURN + "?code=");
		signInAndAddApp();
		assertThat(authorize(thief, "prompt", "none").location()).contains("error=login_required");
	}

	@Test
	void signInByAPasskeyIsRememberedOnlyWhileThatIsThere() {
		SoftPasskey passkey = signInAndAddPasskey();
		Visitor visitor = AccountScript.present(this.app.visitor(), AccountScript.PASSKEY, passkey).visitor();
		assertThat(authorize(visitor, "prompt", "none").location()).startsWith(RETURN + "?code=");
		this.app.bean(Factors.class).remove(subject(), passkey.id);
		assertThat(authorize(visitor, "prompt", "none").location()).contains("error=login_required");
	}

	@Test
	void oldRememberedSignInSetsUpNoFactor() {
		byPassword(this.ada);
		advance(Duration.ofMinutes(11));
		Answer chooser = authorize(this.ada, "acr_values", "mfa").follow();
		assertThat(chooser.html().select(".qr")).isEmpty();
		assertThat(chooser.click("[data-provider=password]")
			.submit("email", this.email, "password", PASSWORD)
			.follow()
			.html()
			.select(".qr")).hasSize(1);
	}

	@Test
	void recentRememberedSignInSetsUpAFactorAndGoesOnToTheClient() {
		byPassword(this.ada);
		Answer setUp = authorize(this.ada, "acr_values", "mfa").follow();
		String code = new AuthenticatorApp(setUp.html().select("a.secret").attr("href"), this.app.clock()).code();
		assertThat(setUp.submit("code", code).submit().location()).startsWith(RETURN + "?code=");
	}

}
