package dev.authstarter.issuer.device.internal;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.issuer.consent.internal.ConsentAttributes;
import dev.authstarter.issuer.internal.Client;
import dev.authstarter.issuer.internal.ClientAuthenticator;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.OAuthController;
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.ScopeResolver;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/** The device authorization endpoint (RFC 8628 §3.1). */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
final class DeviceAuthorizationController extends OAuthController {

	static final String PATH = "/device_authorization";

	private final ClientAuthenticator authenticator;

	private final ScopeResolver scopes;

	private final DeviceAuthorizationService authorizations;

	DeviceAuthorizationController(ClientAuthenticator authenticator, ScopeResolver scopes,
			DeviceAuthorizationService authorizations) {
		this.authenticator = authenticator;
		this.scopes = scopes;
		this.authorizations = authorizations;
	}

	@PostMapping(PATH)
	Reply authorize(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		Client client = this.authenticator.authenticate(request, form, GrantType.DEVICE_CODE);
		Grant grant = this.scopes.resolve(Grant.forClient(client), form, client);
		return Reply.json(this.authorizations.create(ConsentAttributes.addTo(client, grant), request));
	}

}
