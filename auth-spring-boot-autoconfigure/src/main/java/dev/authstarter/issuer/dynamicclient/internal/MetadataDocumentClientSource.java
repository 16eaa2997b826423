package dev.authstarter.issuer.dynamicclient.internal;

import java.net.URI;
import java.time.Clock;
import java.util.Map;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.remote.SsrfGuard;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.DynamicClient;
import dev.authstarter.issuer.internal.client.DynamicClientSource;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import jakarta.servlet.http.HttpServletRequest;

/** Clients whose id is the URL of a Client ID Metadata Document. */
public final class MetadataDocumentClientSource implements DynamicClientSource {

	private static final String WHAT = "The client's metadata document";

	private static final int MAX_KILOBYTES = 5;

	private final RemoteJsonCache<Client> documents;

	private final DynamicClientKeys keys;

	public MetadataDocumentClientSource(DynamicClientKeys keys, SsrfGuard network, IpRateLimiter limits, Site site,
			Clock clock) {
		this.documents = new RemoteJsonCache<>(WHAT, MAX_KILOBYTES, network, limits, site, clock);
		this.keys = keys;
	}

	@Override
	public boolean supports(String id) {
		return id.startsWith("https://");
	}

	@Override
	public Client find(String id, HttpServletRequest request) {
		if (!ClientMetadata.isFetchable(id) || !isPlain(URI.create(id))) {
			throw OAuthException.invalidClient(
					"client_id must be an https URL of up to 300 characters, with a path and no dot segment, fragment or user");
		}
		return this.documents.kept(id).orElseGet(() -> this.documents.fetch(id, (json) -> read(id, json), request));
	}

	private static boolean isPlain(URI id) {
		return id.getPath().length() > 1 && !Urls.hasDotSegment(id.getPath());
	}

	private Client read(String id, Map<String, Object> json) {
		try {
			if (!id.equals(json.get("client_id"))) {
				throw ClientMetadata.invalid("client_id must be the document's own URL, letter for letter");
			}
			ClientMetadata metadata = ClientMetadata.of(json, ClientMetadata.NONE);
			if (metadata.hasSecret() || json.get("client_secret") != null) {
				throw ClientMetadata.invalid("a client that anybody can read about has no secret");
			}
			if (metadata.name() == null) {
				throw ClientMetadata.invalid("client_name is missing");
			}
			String host = Origin.of(id).orElseThrow().host();
			return new Client(id, metadata.listing(id, host).build(),
					new DynamicClient(host, this.keys.of(metadata), metadata.keysOptional()));
		}
		catch (OAuthException ex) {
			throw OAuthException.invalidClient(WHAT + " is refused: " + ex.getMessage());
		}
	}

}
