package dev.authstarter.saml.internal;

import java.io.IOException;
import java.time.Clock;
import java.time.Duration;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.ConnectionState;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.remote.OutboundClient;
import dev.authstarter.internal.remote.OutboundClientFactory;
import dev.authstarter.internal.remote.OutboundLimits;
import dev.authstarter.internal.remote.OutboundResponse;
import dev.authstarter.signin.internal.remote.ProviderHttp;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.w3c.dom.Element;

import org.springframework.core.io.ResourceLoader;

/**
 * Reads a connection's metadata from wherever it is, and warns of expiring certificates.
 */
final class MetadataLoader {

	private static final Log logger = LogFactory.getLog(MetadataLoader.class);

	private static final int MAX_KILOBYTES = 1024;

	private static final Duration WARNING_PERIOD = Duration.ofDays(30);

	private final OutboundClient trusted;

	private final OutboundClient publicOnly;

	private final ResourceLoader resources;

	private final Clock clock;

	MetadataLoader(OutboundClientFactory clients, ResourceLoader resources) {
		this.trusted = clients.create(new OutboundLimits(ProviderHttp.DEFAULT_TIMEOUT, MAX_KILOBYTES, 4, 3, false));
		this.publicOnly = clients.create(new OutboundLimits(ProviderHttp.DEFAULT_TIMEOUT, MAX_KILOBYTES, 4, 3, true));
		this.resources = resources;
		this.clock = clients.clock();
	}

	IdentityProviderMetadata load(Source source) {
		IdentityProviderMetadata metadata = IdentityProviderMetadata.of(read(source));
		SamlException.require(source.allowPrivateNetwork()
				|| Origin.of(metadata.signInUrl()).filter((origin) -> origin.secure() || origin.loopback()).isPresent(),
				"The metadata's SingleSignOnService is not an https URL");
		if (metadata.lastExpiry().isBefore(this.clock.instant().plus(WARNING_PERIOD))) {
			logger
				.warn(("The SAML signing certificate of the connection '%s' is valid until %s, and its metadata has no "
						+ "later one. Sign-ins will fail if the identity provider replaces it before the metadata is updated")
					.formatted(source.connection(), metadata.lastExpiry()));
		}
		return metadata;
	}

	private Element read(Source source) {
		String location = source.metadata();
		if (source.isInline()) {
			SamlException.require(location.length() <= MAX_KILOBYTES * 1024, "The metadata is larger than 1 MB");
			return Xml.parse(location);
		}
		if (source.isRemote()) {
			OutboundResponse response = ProviderHttp
				.translateFailure(() -> (source.allowPrivateNetwork() ? this.trusted : this.publicOnly)
					.getFollowingRedirects("The SAML metadata at", location,
							"application/samlmetadata+xml, application/xml, text/xml, */*"));
			if (!response.isSuccess()) {
				throw ProviderHttp.failure(response.toString());
			}
			return Xml.parse(response.bytes());
		}
		SamlException.require(source.configured(), "The metadata must be XML or an https URL");
		SamlException.require(location.matches("(?s)(file|classpath):.+"),
				"The metadata must be XML, or start with https:, http:, file: or classpath:");
		try {
			return Xml.parse(this.resources.getResource(location).getContentAsByteArray());
		}
		catch (IOException ex) {
			throw new SamlException("The metadata could not be read: " + ex.getMessage());
		}
	}

	/**
	 * A connection's metadata setting.
	 *
	 * @param configured whether it comes from the settings, and so may name a file
	 */
	record Source(String connection, String metadata, boolean configured, boolean allowPrivateNetwork) {

		static Source of(ConnectionState state) {
			Connection connection = state.connection();
			return new Source(connection.id(), connection.samlMetadata().orElseThrow(), state.configured(),
					connection.allowPrivateNetwork());
		}

		boolean isInline() {
			return this.metadata.startsWith("<");
		}

		boolean isRemote() {
			return this.metadata.matches("(?is)https?://.*");
		}

	}

}
