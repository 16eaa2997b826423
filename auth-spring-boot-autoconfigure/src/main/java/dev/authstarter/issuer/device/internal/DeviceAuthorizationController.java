package dev.authstarter.issuer.device.internal;

import com.nimbusds.oauth2.sdk.GrantType;
import dev.authstarter.issuer.consent.internal.ConsentAttributes;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.endpoint.OAuthController;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/** The device authorization endpoint (RFC 8628 §3.1). */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
public final class DeviceAuthorizationController extends OAuthController {

	public static final String PATH = "/device_authorization";

	private final ClientAuthenticator authenticator;

	private final ResourceRules resources;

	private final DeviceAuthorizationService authorizations;

	public DeviceAuthorizationController(ClientAuthenticator authenticator, ResourceRules resources,
			DeviceAuthorizationService authorizations) {
		this.authenticator = authenticator;
		this.resources = resources;
		this.authorizations = authorizations;
	}

	@PostMapping(PATH)
	Reply begin(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		Client client = this.authenticator.identify(request, form)
			.orElseThrow(() -> OAuthException.invalidClient("client_id is missing"))
			.requireGrant(GrantType.DEVICE_CODE);
		return Reply.json(this.authorizations.create(
				ConsentAttributes.addTo(client, this.resources.resolve(Grant.forClient(client), form, client)),
				request));
	}

}
