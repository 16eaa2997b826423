package dev.authstarter.issuer.dynamicclient.internal;

import java.util.List;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings of dynamic clients.
 *
 * @param thirdParties How clients that are not listed may make themselves known: by a
 * metadata document, by registration, or both.
 */
@ConfigurationProperties("auth.issuer")
record DynamicClientProperties(@DefaultValue List<Mechanism> thirdParties) {

	/** How a client that is not listed makes itself known. */
	enum Mechanism {

		/** Its id is the URL of a Client ID Metadata Document. */
		METADATA_DOCUMENT,

		/** It registers itself (RFC 7591). */
		REGISTRATION

	}

}
