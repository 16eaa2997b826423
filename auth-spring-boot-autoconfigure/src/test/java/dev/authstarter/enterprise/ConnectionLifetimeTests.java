package dev.authstarter.enterprise;

import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.Onboarding;
import dev.authstarter.fixtures.User;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.SignInResult;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** The ways in which a connection's sessions end. */
class ConnectionLifetimeTests extends AbstractConnectionTests {

	@Test
	void maxLifetimeBoundsRenewalReplaceSingleSignOnAndRefresh() {
		connect();
		Visitor ada = signInAtCompany().visitor();
		this.app.clock().advance(Duration.ofHours(23));
		assertThat(userOf(ada)).isEqualTo(this.ada);
		assertThat(ada.post("/replace").status()).isEqualTo(200);
		String refreshToken = refreshTokenOf(authorizeClient(ada));
		this.app.clock().advance(Duration.ofHours(1).minusSeconds(1));
		JsonNode last = this.client.refresh(refreshToken).json();
		assertThat(last.path("expires_in").asInt()).isOne();
		assertThat(userOf(ada)).isEqualTo(this.ada);
		this.app.clock().advance(Duration.ofSeconds(1));
		assertThat(userOf(ada)).isEqualTo("nobody");
		assertThat(this.client.refresh(OAuthApp.refreshToken(last)).error()).isEqualTo("invalid_grant");
		assertThat(authorizeClient(ada).html().select("[data-provider=org]")).hasSize(1);
	}

	@Test
	void handlersLongerLifetimeIsBoundedToo() {
		connect((connection) -> connection.maxLifetime(Duration.ofHours(2)));
		this.shop.handler = (signIn) -> SignInResult.session(User.of(this.ada)).ttl(Duration.ofDays(30)).asParameter();
		JsonNode claims = OAuthApp.claims(Answer.query(signInAtCompany().location()).get("token"));
		assertThat(claims.path("exp").asLong() - claims.path("iat").asLong()).isEqualTo(7200);
	}

	@Test
	void loweredMaxLifetimeAppliesAtTheNextRefresh() {
		connect();
		String refreshToken = refreshTokenOf(authorizeClient(signInAtCompany().visitor()));
		this.app.clock().advance(Duration.ofHours(2));
		connect((connection) -> connection.maxLifetime(Duration.ofHours(1)));
		assertThat(this.client.refresh(refreshToken).error()).isEqualTo("invalid_grant");
	}

	@Test
	void disablingEndsItsSessionsForGoodAndNoOthers() {
		connect();
		Visitor ada = signInAtCompany().visitor();
		String refreshToken = refreshTokenOf(authorizeClient(ada));
		ada.post("/replace");
		Visitor byLink = signInByLink(this.ada).visitor();
		Answer underWay = this.app.visitor().get("/auth/org-" + this.id + "/authorize");
		this.connections.disable(this.id);
		assertThat(this.company.answer(underWay, "u1", this.ada).error()).isEqualTo("connection_disabled");
		connect();
		assertThat(this.connections.isEnabled(this.id)).isFalse();
		this.connections.enable(this.id);
		assertThat(userOf(ada)).isEqualTo("nobody");
		assertThat(this.client.refresh(refreshToken).error()).isEqualTo("invalid_grant");
		assertThat(authorizeClient(ada).status()).isEqualTo(200);
		assertThat(userOf(byLink)).isEqualTo(this.ada);
		assertThat(userOf(signInAtCompany().visitor())).isEqualTo(this.ada);
	}

	@Test
	void disablingEndsASessionWithoutAStableSubject() {
		connect();
		this.shop.handler = (signIn) -> SignInResult.session(new Onboarding(this.ada));
		Visitor ada = signInAtCompany().visitor();
		assertThat(ada.fetch("/auth/session").json().path("type").asString()).isEqualTo("onboarding");
		this.connections.disable(this.id);
		assertThat(ada.fetch("/auth/session").json().path("type").asString()).isEqualTo("public");
	}

	@ParameterizedTest
	@ValueSource(strings = { "putIfAbsent org-sign-in", "putIfAbsent org-sign-in-session", "putIfAbsent session" })
	void signInThatRacesWithDisablingGetsNoSession(String call) {
		connect();
		this.store.before(call, () -> this.connections.disable(this.id));
		assertThat(signInAtCompany().error()).isEqualTo("connection_disabled");
		assertThat(this.app.bean(Sessions.class).list("id-" + this.ada)).isEmpty();
	}

	@Test
	void failedDisablingCanBeRepeated() {
		connect();
		Visitor ada = signInAtCompany().visitor();
		this.store.failWhile("take session", () -> assertThatExceptionOfType(StoreUnavailableException.class)
			.isThrownBy(() -> this.connections.disable(this.id)));
		this.connections.disable(this.id);
		assertThat(userOf(ada)).isEqualTo("nobody");
	}

	@Test
	void logoutTokenEndsOneSignInOrAllOfAUsers() {
		connect();
		Visitor first = signInAtCompany("sid", "s1").visitor();
		String refreshToken = refreshTokenOf(authorizeClient(first));
		Visitor second = signInAtCompany("sid", "s2").visitor();
		Visitor bob = this.company.signIn(this.app.visitor(), this.id, "u2", "bob@" + this.id + ".example").visitor();
		assertThat(logOut(this.company.logoutToken(this.id, "sid", "s1", "sub", "u1")).status()).isEqualTo(200);
		assertThat(List.of(userOf(first), userOf(second))).containsExactly("nobody", this.ada);
		assertThat(this.client.refresh(refreshToken).error()).isEqualTo("invalid_grant");
		String all = this.company.logoutToken(this.id, "sub", "u1");
		logOut(all);
		assertThat(List.of(userOf(second), userOf(bob))).containsExactly("nobody", "bob@" + this.id + ".example");
		Visitor later = signInAtCompany().visitor();
		logOut(all);
		assertThat(userOf(later)).as("after a replay").isEqualTo(this.ada);
	}

	@Test
	void logoutEndsASignInThatWaitsAtMfa() {
		connect();
		AccountScript.Phone phone = new AccountScript(signInAtCompany().visitor(), this.app.clock()).addApp();
		Answer waiting = signInAtCompany("sid", "s1").follow();
		logOut(this.company.logoutToken(this.id, "sid", "s1"));
		assertThat(waiting.submit("code", phone.code()).follow().error()).isEqualTo("flow_expired");
	}

	@Test
	void invalidLogoutTokenEndsNothing() {
		String other = newId();
		connect();
		this.connections.save(connection(other).build());
		Visitor ada = signInAtCompany().visitor();
		long now = this.app.clock().instant().getEpochSecond();
		Object[][] faults = { { "aud", "other" }, { "iss", this.company.issuer(other) }, { "events", null },
				{ "events", Map.of() }, { "nonce", "n" }, { "jti", null }, { "sub", null }, { "iat", null },
				{ "exp", now - 60 }, { "iat", now - 660 }, { "iat", now + 61 }, { "iat", "soon" } };
		for (Object[] fault : faults) {
			Answer answer = logOut(this.company.logoutToken(this.id, "sub", "u1", fault[0], fault[1]));
			assertThat(answer.status()).as(Arrays.toString(fault)).isEqualTo(400);
			assertThat(answer.error()).isEqualTo("invalid_request");
		}
		String valid = this.company.logoutToken(this.id, "sub", "u1");
		String forged = this.company.logoutToken(this.id, "sub", "u2");
		assertThat(
				logOut(valid.substring(0, valid.lastIndexOf('.')) + forged.substring(forged.lastIndexOf('.'))).status())
			.isEqualTo(400);
		assertThat(logOut("").status()).isEqualTo(400);
		assertThat(this.app.visitor()
			.post("/auth/org-" + other + "/logout", "logout_token", this.company.logoutToken(other, "sub", "u1"))
			.status()).isEqualTo(200);
		assertThat(userOf(ada)).isEqualTo(this.ada);
	}

	private Answer logOut(String token) {
		return this.app.visitor().post("/auth/org-" + this.id + "/logout", "logout_token", token);
	}

}
