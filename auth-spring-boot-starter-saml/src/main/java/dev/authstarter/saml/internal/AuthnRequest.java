package dev.authstarter.saml.internal;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.PrivateKey;
import java.security.Signature;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.HexFormat;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;

import javax.xml.crypto.dsig.SignatureMethod;

import dev.authstarter.enterprise.Connections;
import dev.authstarter.internal.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * A request to authenticate. It has no {@code Subject}, which Entra ID refuses, no
 * {@code RequestedAuthnContext}, which fails for users who signed in another way, and no
 * NameID format.
 */
record AuthnRequest(String id, Instant issuedAt, Connections.Urls urls, String destination, boolean force) {

	static final String POST_BINDING = "urn:oasis:names:tc:SAML:2.0:bindings:HTTP-POST";

	/** An XML id must not start with a digit. */
	static String newId() {
		return "_" + HexFormat.of().formatHex(Bytes.random(20));
	}

	/** The redirect binding (SAML Bindings §3.4.4.1). */
	String toUrl(String relayState, @Nullable PrivateKey signingKey) {
		String query = "SAMLRequest=" + encode(Base64.getEncoder().encodeToString(deflate(toXml()))) + "&RelayState="
				+ encode(relayState);
		if (signingKey != null) {
			query += "&SigAlg=" + encode(SignatureMethod.RSA_SHA256);
			query += "&Signature=" + encode(Base64.getEncoder().encodeToString(sign(query, signingKey)));
		}
		return this.destination + (this.destination.contains("?") ? "&" : "?") + query;
	}

	private String toXml() {
		return """
				<samlp:AuthnRequest xmlns:samlp="%s" xmlns:saml="%s" ID="%s" Version="2.0" IssueInstant="%s" \
				Destination="%s" AssertionConsumerServiceURL="%s" ProtocolBinding="%s"%s>\
				<saml:Issuer>%s</saml:Issuer></samlp:AuthnRequest>""".formatted(Xml.PROTOCOL, Xml.ASSERTION, this.id,
				this.issuedAt.truncatedTo(ChronoUnit.SECONDS), Xml.escape(this.destination),
				Xml.escape(this.urls.callback()), POST_BINDING, this.force ? " ForceAuthn=\"true\"" : "",
				Xml.escape(this.urls.metadata()));
	}

	private static byte[] deflate(String xml) {
		ByteArrayOutputStream bytes = new ByteArrayOutputStream();
		Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, true);
		try (OutputStream out = new DeflaterOutputStream(bytes, deflater)) {
			out.write(xml.getBytes(StandardCharsets.UTF_8));
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
		finally {
			deflater.end();
		}
		return bytes.toByteArray();
	}

	private static byte[] sign(String query, PrivateKey key) {
		try {
			Signature signature = Signature.getInstance("SHA256withRSA");
			signature.initSign(key);
			signature.update(query.getBytes(StandardCharsets.UTF_8));
			return signature.sign();
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private static String encode(String value) {
		return URLEncoder.encode(value, StandardCharsets.UTF_8);
	}

}
