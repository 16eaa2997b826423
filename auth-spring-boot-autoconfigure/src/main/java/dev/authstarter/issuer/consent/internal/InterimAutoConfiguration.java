package dev.authstarter.issuer.consent.internal;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.openid.connect.sdk.Prompt;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.device.internal.DeviceFlowAutoConfiguration;
import dev.authstarter.issuer.internal.IssuerAutoConfiguration;
import dev.authstarter.issuer.internal.authorize.AuthorizationProcessor;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.endpoint.ProviderMetadataCustomizer;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.issuer.sso.internal.SingleSignOnAutoConfiguration;
import dev.authstarter.issuer.sso.internal.SsoAuthorizationProcessor;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;

/** Wires single sign-on, consent and the device flow into the issuer. */
@AutoConfiguration(after = AuthAutoConfiguration.class, before = IssuerAutoConfiguration.class)
@Conditional(OnLocalSessionsCondition.class)
@ConditionalOnBooleanProperty("auth.issuer.enabled")
@Import({ SingleSignOnAutoConfiguration.class, ConsentAutoConfiguration.class, DeviceFlowAutoConfiguration.class })
public final class InterimAutoConfiguration {

	@Bean
	AuthorizationProcessor authStarterFeatureProcessor(Optional<SsoAuthorizationProcessor> sso,
			Optional<ThirdPartyAuthorizationProcessor> thirdParties) {
		return new AuthorizationProcessor() {

			@Override
			public Optional<Reply> beforeValidation(RouteRequest routeRequest) {
				return sso.flatMap((on) -> on.fetchCookie(routeRequest));
			}

			@Override
			public boolean supports(Client client) {
				return client.isThirdParty() ? thirdParties.isPresent() : sso.isPresent();
			}

			@Override
			public Reply process(Client client, Grant grant, OAuthParameters parameters, Map<String, String> extra,
					RouteRequest routeRequest) {
				return client.isThirdParty()
						? thirdParties.orElseThrow().authorize(client, grant, parameters, extra, routeRequest)
						: sso.orElseThrow().authorize(client, grant, parameters, extra, routeRequest);
			}

			/**
			 * Anybody can register any redirect URI, so redirecting an error there would
			 * make this an open redirector (RFC 9700 §4.11.2).
			 */
			@Override
			public boolean mayRedirectError(Client client, OAuthException error) {
				return !client.isThirdParty() || (client.dynamic() == null && error.code().endsWith("_required"));
			}

		};
	}

	@Bean
	ProviderMetadataCustomizer authStarterFeatureMetadata(IssuerSettings settings, AuthProperties properties, Site site) {
		return (metadata) -> {
			if (settings.singleSignOn()) {
				metadata.setEndSessionEndpointURI(URI.create(site.route("/end-session")));
				metadata.setSupportsBackChannelLogout(true);
				metadata.setSupportsBackChannelLogoutSession(true);
				metadata.setPromptTypes(
						List.of(Prompt.Type.NONE, Prompt.Type.LOGIN, Prompt.Type.CONSENT, Prompt.Type.SELECT_ACCOUNT));
			}
			if (properties.issuer().hasDevices()) {
				metadata.setDeviceAuthorizationEndpointURI(URI.create(site.route("/device_authorization")));
			}
		};
	}

}
