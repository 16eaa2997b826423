package dev.authstarter.issuer.internal;

import com.nimbusds.openid.connect.sdk.op.OIDCProviderMetadata;

/** Adds a feature's endpoints and capabilities to the discovery document. */
@FunctionalInterface
public interface ProviderMetadataCustomizer {

	void customize(OIDCProviderMetadata metadata);

}
