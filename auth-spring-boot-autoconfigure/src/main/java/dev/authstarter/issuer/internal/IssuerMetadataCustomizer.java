package dev.authstarter.issuer.internal;

import java.util.ArrayList;
import java.util.List;

import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.ResponseMode;
import com.nimbusds.oauth2.sdk.ResponseType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.auth.ClientAuthenticationMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.openid.connect.sdk.claims.ACR;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.MfaCapability;

import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/** Describes the flows, client authentication and claims of the issuer's core. */
@Order(Ordered.HIGHEST_PRECEDENCE)
public record IssuerMetadataCustomizer(List<TokenGrantHandler> grants, ClientRegistry clients, IssuerSettings settings,
		List<MfaCapability> mfa) implements ProviderMetadataCustomizer {

	@Override
	public void customize(OIDCProviderMetadata metadata) {
		describeFlows(metadata);
		describeClientAuthentication(metadata);
		describeClaims(metadata);
	}

	private void describeFlows(OIDCProviderMetadata metadata) {
		List<GrantType> grantTypes = new ArrayList<>(this.grants.stream().map(TokenGrantHandler::type).toList());
		List<ResponseType> responseTypes = new ArrayList<>(List.of(ResponseType.CODE));
		if (this.settings.implicit()) {
			grantTypes.add(GrantType.IMPLICIT);
			responseTypes.add(ResponseType.TOKEN);
		}
		metadata.setGrantTypes(grantTypes);
		metadata.setResponseTypes(responseTypes);
		metadata.setResponseModes(List.of(ResponseMode.QUERY, ResponseMode.FRAGMENT));
		metadata.setCodeChallengeMethods(List.of(CodeChallengeMethod.S256));
		metadata.setScopes(Scope.parse(Client.OPENID_SCOPES));
		metadata.setSupportsAuthorizationResponseIssuerParam(true);
		metadata.setSupportsRequestURIParam(false);
	}

	private void describeClientAuthentication(OIDCProviderMetadata metadata) {
		List<ClientAuthenticationMethod> confidential = new ArrayList<>(
				List.of(ClientAuthenticationMethod.CLIENT_SECRET_BASIC, ClientAuthenticationMethod.CLIENT_SECRET_POST));
		if (this.clients.hasDynamicClients()
				|| this.clients.anyConfigured((client) -> client.jwkSetUri().isPresent())) {
			confidential.add(ClientAuthenticationMethod.PRIVATE_KEY_JWT);
			metadata.setTokenEndpointJWSAlgs(ClientAssertionVerifier.ALGORITHMS);
			metadata.setRevocationEndpointJWSAlgs(ClientAssertionVerifier.ALGORITHMS);
			metadata.setIntrospectionEndpointJWSAlgs(ClientAssertionVerifier.ALGORITHMS);
		}
		List<ClientAuthenticationMethod> all = new ArrayList<>(confidential);
		all.add(ClientAuthenticationMethod.NONE);
		metadata.setTokenEndpointAuthMethods(all);
		metadata.setRevocationEndpointAuthMethods(all);
		metadata.setIntrospectionEndpointAuthMethods(confidential);
	}

	private void describeClaims(OIDCProviderMetadata metadata) {
		boolean scoped = this.clients.anyConfigured(ListedClient::hasScopedClaims);
		List<ACR> levels = new ArrayList<>();
		if (scoped || this.settings.singleSignOn()) {
			levels.add(new ACR(IdTokenGenerator.SINGLE_FACTOR_ACR));
		}
		if (!this.mfa.isEmpty()) {
			levels.add(new ACR(Assurance.MFA));
		}
		metadata.setACRs(levels.isEmpty() ? null : levels);
		metadata.setClaims(scoped ? StandardClaimsCustomizer.claimNames() : null);
	}

}
