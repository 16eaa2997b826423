package dev.authstarter.issuer.internal.endpoint;

import java.net.URI;
import java.util.List;
import java.util.stream.Stream;

import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.dynamicclient.internal.ClientRegistrationController;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ResourceRules;

/**
 * What the metadata announces for third parties and devices.
 *
 * @param enabled whether any client can be a third party
 * @param scopes those of all resources
 */
public record ThirdPartyMetadata(boolean documents, boolean registration, boolean devices, boolean enabled,
		List<String> scopes) {

	boolean hasStrangers() {
		return this.documents || this.registration;
	}

	void addTo(OIDCProviderMetadata metadata, Site site) {
		// Agents ask for every scope that is listed, and report those that they do not
		// get.
		List<String> openId = this.enabled ? ResourceRules.THIRD_PARTY_OPENID_SCOPES : Client.OPENID_SCOPES;
		metadata.setScopes(Scope.parse(Stream.concat(openId.stream(), this.scopes.stream()).distinct().toList()));
		if (this.documents) {
			metadata.setCustomParameter("client_id_metadata_document_supported", true);
		}
		if (this.registration) {
			metadata.setRegistrationEndpointURI(URI.create(site.route(ClientRegistrationController.PATH)));
		}
		if (this.devices) {
			metadata.setGrantTypes(
					Stream.concat(metadata.getGrantTypes().stream(), Stream.of(GrantType.DEVICE_CODE)).toList());
		}
	}

}
