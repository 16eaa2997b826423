package dev.authstarter.saml.internal;

import java.nio.charset.StandardCharsets;
import java.security.cert.X509Certificate;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.route.ConditionalController;
import dev.authstarter.web.internal.route.RouteOptions;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.GetMapping;

/** Serves this application's metadata for a connection. Its URL is the entity ID. */
@Controller
@RouteOptions(RouteOptions.Cors.ANY_ORIGIN)
final class ServiceProviderMetadataController implements ConditionalController {

	private static final MediaType TYPE = MediaType.parseMediaType("application/samlmetadata+xml");

	private static final String PREFERRED_CIPHER = "<EncryptionMethod Algorithm=\"http://www.w3.org/2009/xmlenc11#aes256-gcm\"/>";

	private final Connections connections;

	private final ServiceProviderKeys keys;

	ServiceProviderMetadataController(Connections connections, ServiceProviderKeys keys) {
		this.connections = connections;
		this.keys = keys;
	}

	@Override
	public Optional<String> select(Map<String, String> path, HttpServletRequest request) {
		return Optional.ofNullable(path.get("id"));
	}

	@GetMapping("/" + Connection.PROVIDER_PREFIX + "{id}/metadata")
	Reply metadata(String id) {
		if (this.connections.find(id).flatMap(Connection::samlMetadata).isEmpty()) {
			return Reply.error(ErrorCodes.NOT_FOUND);
		}
		Connections.Urls urls = this.connections.urls(id);
		X509Certificate certificate = this.keys.of(id).certificate();
		String xml = """
				<?xml version="1.0" encoding="UTF-8"?>
				<EntityDescriptor xmlns="%s" entityID="%s">
				<SPSSODescriptor protocolSupportEnumeration="%s" WantAssertionsSigned="true">
				%s%s<AssertionConsumerService Binding="%s" Location="%s" index="0" isDefault="true"/>
				</SPSSODescriptor>
				</EntityDescriptor>
				""".formatted(Xml.METADATA, Xml.escape(urls.metadata()), Xml.PROTOCOL,
				IdentityProviderMetadata.keyDescriptor("signing", certificate, ""),
				IdentityProviderMetadata.keyDescriptor("encryption", certificate, PREFERRED_CIPHER),
				AuthnRequest.POST_BINDING, Xml.escape(urls.callback()));
		return new Reply.Entity(ResponseEntity.ok().contentType(TYPE).body(xml.getBytes(StandardCharsets.UTF_8)));
	}

}
