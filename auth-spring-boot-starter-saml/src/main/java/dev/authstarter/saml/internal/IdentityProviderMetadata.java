package dev.authstarter.saml.internal;

import java.io.ByteArrayInputStream;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Base64;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

import dev.authstarter.internal.Origin;
import org.w3c.dom.Element;

/**
 * What a sign-in needs of an identity provider's metadata (SAML Metadata §2.4.3).
 *
 * @param certificates those that may sign. Only their keys count, not their issuer or
 * their dates (SAML Metadata Interoperability §2.6.1)
 */
record IdentityProviderMetadata(String entityId, String signInUrl, boolean wantsSignedRequests,
		List<X509Certificate> certificates) {

	private static final String REDIRECT = "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-Redirect";

	private static final int MAX_CERTIFICATES = 20;

	private static final int MAX_URL_LENGTH = 1024;

	private static final int MAX_CERTIFICATE_LENGTH = 8192;

	static IdentityProviderMetadata of(Element root) {
		List<Element> providers = Xml.descendants(root, Xml.METADATA, "IDPSSODescriptor")
			.stream()
			.filter((provider) -> Xml.attribute(provider, "protocolSupportEnumeration").contains(Xml.PROTOCOL))
			.toList();
		if (providers.size() != 1 || !(providers.get(0).getParentNode() instanceof Element entity)) {
			throw new SamlException(
					"The metadata describes %d SAML 2.0 identity providers (IDPSSODescriptor), expected one"
						.formatted(providers.size()));
		}
		Element provider = providers.get(0);
		String entityId = Xml.attribute(entity, "entityID").trim();
		SamlException.require(!entityId.isEmpty() && entityId.length() <= MAX_URL_LENGTH,
				"The metadata's entityID is missing or too long");
		return new IdentityProviderMetadata(entityId, signInUrl(provider),
				Set.of("true", "1").contains(Xml.attribute(provider, "WantAuthnRequestsSigned")),
				certificates(provider));
	}

	private static String signInUrl(Element provider) {
		return Xml.children(provider, Xml.METADATA, "SingleSignOnService")
			.stream()
			.filter((service) -> Xml.attribute(service, "Binding").equals(REDIRECT))
			.map((service) -> Xml.attribute(service, "Location").trim())
			.filter((url) -> url.length() <= MAX_URL_LENGTH && Origin.of(url).isPresent() && !url.contains("#"))
			.findFirst()
			.orElseThrow(() -> new SamlException(
					"The metadata has no SingleSignOnService with the HTTP-Redirect binding and an http(s) URL"));
	}

	/** Of a certificate chain, only the first is the identity provider's own. */
	private static List<X509Certificate> certificates(Element provider) {
		List<X509Certificate> certificates = Xml.children(provider, Xml.METADATA, "KeyDescriptor")
			.stream()
			.filter((key) -> Set.of("", "signing").contains(Xml.attribute(key, "use")))
			.flatMap((key) -> Xml.descendants(key, Xml.SIGNATURE, "X509Certificate").stream().limit(1))
			.map((certificate) -> decode(Xml.text(certificate)))
			.filter((certificate) -> isStrong(certificate.getPublicKey()))
			.distinct()
			.toList();
		SamlException.require(!certificates.isEmpty(),
				"The metadata has no signing certificate with an RSA key of at least 2048 bits or an EC key of at least 256");
		SamlException.require(certificates.size() <= MAX_CERTIFICATES,
				"The metadata has more than %d signing certificates".formatted(MAX_CERTIFICATES));
		return certificates;
	}

	private static X509Certificate decode(String base64) {
		SamlException.require(base64.length() <= MAX_CERTIFICATE_LENGTH, "A certificate in the metadata is too long");
		try {
			return (X509Certificate) CertificateFactory.getInstance("X.509")
				.generateCertificate(new ByteArrayInputStream(Base64.getMimeDecoder().decode(base64)));
		}
		catch (CertificateException | IllegalArgumentException ex) {
			throw new SamlException("A certificate in the metadata is malformed");
		}
	}

	private static boolean isStrong(PublicKey key) {
		return (key instanceof RSAPublicKey rsa && rsa.getModulus().bitLength() >= 2048)
				|| (key instanceof ECPublicKey ec && ec.getParams().getOrder().bitLength() >= 256);
	}

	List<PublicKey> keys() {
		return this.certificates.stream().map(X509Certificate::getPublicKey).toList();
	}

	Instant lastExpiry() {
		return this.certificates.stream()
			.map((certificate) -> certificate.getNotAfter().toInstant())
			.max(Comparator.naturalOrder())
			.orElseThrow();
	}

	/** Metadata with nothing else. The original is often ten times as large. */
	String toXml() {
		return """
				<EntityDescriptor xmlns="%s" entityID="%s">
				<IDPSSODescriptor protocolSupportEnumeration="%s" WantAuthnRequestsSigned="%s">
				%s<SingleSignOnService Binding="%s" Location="%s"/>
				</IDPSSODescriptor>
				</EntityDescriptor>""".formatted(Xml.METADATA, Xml.escape(this.entityId), Xml.PROTOCOL,
				this.wantsSignedRequests,
				this.certificates.stream()
					.map((certificate) -> keyDescriptor("signing", certificate, ""))
					.collect(Collectors.joining()),
				REDIRECT, Xml.escape(this.signInUrl));
	}

	static String keyDescriptor(String use, X509Certificate certificate, String more) {
		try {
			return """
					<KeyDescriptor use="%s"><KeyInfo xmlns="%s"><X509Data><X509Certificate>%s</X509Certificate></X509Data></KeyInfo>%s</KeyDescriptor>
					"""
				.formatted(use, Xml.SIGNATURE, Base64.getEncoder().encodeToString(certificate.getEncoded()), more);
		}
		catch (CertificateException ex) {
			throw new IllegalStateException(ex);
		}
	}

}
