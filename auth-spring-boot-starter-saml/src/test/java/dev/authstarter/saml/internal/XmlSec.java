package dev.authstarter.saml.internal;

import java.math.BigInteger;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import javax.security.auth.x500.X500Principal;

import dev.authstarter.support.Programs;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

import org.springframework.util.FileSystemUtils;
import org.springframework.util.function.ThrowingSupplier;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Signs and encrypts with the {@code xmlsec1} program, which shares no code with the
 * verifier.
 */
final class XmlSec {

	static final String GCM = "http://www.w3.org/2009/xmlenc11#aes256-gcm";

	static final String CBC = "http://www.w3.org/2001/04/xmlenc#aes256-cbc";

	static final String OAEP = "http://www.w3.org/2001/04/xmlenc#rsa-oaep-mgf1p";

	final X509Certificate certificate;

	private final KeyPair keys;

	XmlSec(String algorithm, int bits, Instant expiry) {
		this.keys = ThrowingSupplier.of(() -> {
			KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
			generator.initialize(bits);
			return generator.generateKeyPair();
		}).get();
		X500Principal name = new X500Principal("CN=Test identity provider");
		this.certificate = ThrowingSupplier
			.of(() -> new JcaX509CertificateConverter().getCertificate(new JcaX509v3CertificateBuilder(name,
					BigInteger.ONE, Date.from(Instant.EPOCH), Date.from(expiry), name, this.keys.getPublic())
				.build(new JcaContentSignerBuilder(algorithm.equals("EC") ? "SHA256withECDSA" : "SHA256withRSA")
					.build(this.keys.getPrivate()))))
			.get();
	}

	PrivateKey privateKey() {
		return this.keys.getPrivate();
	}

	static XmlSec rsa() {
		return new XmlSec("RSA", 2048, Instant.parse("2099-01-01T00:00:00Z"));
	}

	/** An empty signature of the element with this id, for {@link #sign} to fill in. */
	static String template(String id) {
		return """
				<ds:Signature xmlns:ds="http://www.w3.org/2000/09/xmldsig#"><ds:SignedInfo>\
				<ds:CanonicalizationMethod Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#"/>\
				<ds:SignatureMethod Algorithm="http://www.w3.org/2001/04/xmldsig-more#rsa-sha256"/>\
				<ds:Reference URI="#%s"><ds:Transforms>\
				<ds:Transform Algorithm="http://www.w3.org/2000/09/xmldsig#enveloped-signature"/>\
				<ds:Transform Algorithm="http://www.w3.org/2001/10/xml-exc-c14n#">\
				<ec:InclusiveNamespaces xmlns:ec="http://www.w3.org/2001/10/xml-exc-c14n#" PrefixList="xs"/></ds:Transform>\
				</ds:Transforms><ds:DigestMethod Algorithm="http://www.w3.org/2001/04/xmlenc#sha256"/>\
				<ds:DigestValue/></ds:Reference></ds:SignedInfo><ds:SignatureValue/>\
				<ds:KeyInfo><ds:X509Data/></ds:KeyInfo></ds:Signature>"""
			.formatted(id);
	}

	/** Fills in the signature of the {@code Response} or of the {@code Assertion}. */
	String sign(String xml, String element) {
		return run(
				Map.of("in.xml", xml, "key.pem", pem("PRIVATE KEY", this.keys.getPrivate().getEncoded()), "cert.pem",
						pem(this.certificate)),
				"--sign", "--privkey-pem", "key.pem,cert.pem", "--id-attr:ID", Xml.PROTOCOL + ":Response",
				"--id-attr:ID", Xml.ASSERTION + ":Assertion", "--node-xpath",
				"//*[local-name()='%s']/*[local-name()='Signature']".formatted(element), "in.xml");
	}

	static String encrypt(String xml, X509Certificate recipient, String cipher, String transport) {
		String template = """
				<xenc:EncryptedData xmlns:xenc="http://www.w3.org/2001/04/xmlenc#" Type="http://www.w3.org/2001/04/xmlenc#Element">\
				<xenc:EncryptionMethod Algorithm="%s"/><ds:KeyInfo xmlns:ds="http://www.w3.org/2000/09/xmldsig#">\
				<xenc:EncryptedKey><xenc:EncryptionMethod Algorithm="%s"/><xenc:CipherData><xenc:CipherValue/></xenc:CipherData>\
				</xenc:EncryptedKey></ds:KeyInfo><xenc:CipherData><xenc:CipherValue/></xenc:CipherData></xenc:EncryptedData>"""
			.formatted(cipher, transport);
		return run(Map.of("in.xml", xml, "template.xml", template, "cert.pem", pem(recipient)), "--encrypt",
				"--pubkey-cert-pem", "cert.pem", "--session-key", "aes-256", "--xml-data", "in.xml", "--node-xpath",
				"//*[local-name()='Assertion']", "template.xml")
			.replace("<xenc:EncryptedData",
					"<enc:EncryptedAssertion xmlns:enc=\"" + Xml.ASSERTION + "\"><xenc:EncryptedData")
			.replace("</xenc:EncryptedData>", "</xenc:EncryptedData></enc:EncryptedAssertion>");
	}

	static String pem(X509Certificate certificate) {
		return pem("CERTIFICATE", ThrowingSupplier.of(certificate::getEncoded).get());
	}

	private static String pem(String label, byte[] der) {
		return "-----BEGIN %s-----\n%s\n-----END %s-----\n".formatted(label,
				Base64.getMimeEncoder(64, new byte[] { '\n' }).encodeToString(der), label);
	}

	private static String run(Map<String, String> files, String... arguments) {
		List<String> command = Stream.concat(Stream.of(Programs.require("xmlsec1").toString()), Stream.of(arguments))
			.toList();
		return ThrowingSupplier.of(() -> {
			Path directory = Files.createTempDirectory("xmlsec");
			try {
				for (Map.Entry<String, String> file : files.entrySet()) {
					Files.writeString(directory.resolve(file.getKey()), file.getValue());
				}
				Path errors = directory.resolve("errors");
				Process process = new ProcessBuilder(command).directory(directory.toFile())
					.redirectError(errors.toFile())
					.start();
				String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
				assertThat(process.waitFor()).as(Files.readString(errors)).isZero();
				return output;
			}
			finally {
				FileSystemUtils.deleteRecursively(directory);
			}
		}).get();
	}

}
