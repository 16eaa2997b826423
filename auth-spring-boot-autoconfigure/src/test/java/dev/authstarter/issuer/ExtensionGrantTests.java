package dev.authstarter.issuer;

import java.time.Clock;
import java.util.List;
import java.util.Map;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.event.internal.AuthEvents;
import dev.authstarter.fixtures.OAuthApp;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.internal.Events;
import dev.authstarter.issuer.internal.ClientAuthenticator;
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.TokenController;
import dev.authstarter.issuer.internal.TokenGrantHandler;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import jakarta.servlet.http.HttpServletRequest;
import org.junit.jupiter.api.Test;
import tools.jackson.databind.JsonNode;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

class ExtensionGrantTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return OAuthApp.issuerApp(TokenExchange.class)
			.properties("auth.issuer.clients.app.grants=token_exchange",
					"auth.issuer.clients.shop.redirect-uris=http://localhost:3000/cb");
	}

	private Answer exchangeAs(String clientId) {
		return new OAuthApp(this.app, clientId, "", "").post("/auth/token", "grant_type",
				GrantType.TOKEN_EXCHANGE.getValue());
	}

	@Test
	void onlyAClientThatNamesTheGrantMayUseIt() {
		assertThat(exchangeAs("app").status()).isEqualTo(200);
		assertThat(exchangeAs("shop").error()).isEqualTo("unauthorized_client");
		assertThat(exchangeAs("unregistered").error()).isEqualTo("unauthorized_client");
	}

	@Test
	void discoveryAnnouncesTheGrant() {
		assertThat(this.ada.fetch("/auth/.well-known/openid-configuration").json().get("grant_types_supported"))
			.extracting(JsonNode::asString)
			.contains(GrantType.TOKEN_EXCHANGE.getValue());
	}

	@Test
	void listedClientTakesAnExtensionGrantOnlyByItsUri() {
		String uri = GrantType.TOKEN_EXCHANGE.getValue();
		assertThat(ListedClient.withId("app").grants(List.of(uri)).build().grants()).containsExactly(uri);
		assertThatIllegalArgumentException().isThrownBy(() -> ListedClient.withId("app").grants(List.of("password")));
	}

	@Test
	void flowOfAGrantThatIsOffHasExpired() {
		assertThatExceptionOfType(SignInException.class)
			.isThrownBy(
					() -> this.app.bean(ClientFlowHandler.class).onError(Map.of("client_id", "app"), "rejected", null))
			.extracting(SignInException::code)
			.isEqualTo("flow_expired");
	}

	@Test
	void secondHandlerOfOneGrantTypeIsRefused() {
		TokenExchange handler = this.app.bean(TokenExchange.class);
		assertThatIllegalStateException()
			.isThrownBy(() -> new TokenController(List.of(handler, handler), new AuthEvents(new Events((event) -> {
			}), List::of, List::of, Clock.systemUTC())));
	}

	record TokenExchange(ClientAuthenticator authenticator) implements TokenGrantHandler {

		@Override
		public GrantType type() {
			return GrantType.TOKEN_EXCHANGE;
		}

		@Override
		public AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form) {
			this.authenticator.authenticate(request, form, type());
			return new AccessTokenResponse(new Tokens(new BearerAccessToken(), null));
		}

	}

}
