package dev.authstarter.saml.internal;

import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Optional;
import java.util.Random;
import java.util.function.UnaryOperator;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.FederatedUser;
import dev.authstarter.signin.SignInException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;
import org.w3c.dom.Node;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSSerializer;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * However a signed response is changed, it is refused cleanly or yields the same user.
 */
class ResponseFuzzTests {

	private static final int ROUNDS = Integer.getInteger("fuzz.rounds", 600);

	private static final Instant NOW = Instant.parse("2026-01-01T00:00:00Z");

	private static final Connections.Urls URLS = new Connections.Urls("", "https://app.example/callback",
			"https://app.example/metadata", "", "");

	private static final List<String> VALUES = List.of("", " ", "#", "ceo@acme.example", "_request", "xpointer(/)",
			"AAAA", "+999999999-12-31T23:59:59Z", "relative/uri", Xml.ASSERTION, Xml.SIGNATURE, XmlSec.CBC, "%s",
			"xs xsi #default");

	private final XmlSec signer = XmlSec.rsa();

	private final XmlSec recipient = XmlSec.rsa();

	@ParameterizedTest
	@CsvSource({ "ENTRA,false", "OKTA,false", "GOOGLE,false", "ENTRA,true", "GOOGLE,true" })
	void changedResponseNeverYieldsAnotherUser(Vendor vendor, boolean encrypted) {
		String good = vendor.sign(vendor.unsigned(URLS, "_request", NOW, UnaryOperator.identity()), this.signer,
				(xml) -> encrypted ? XmlSec.encrypt(xml, this.recipient.certificate, XmlSec.GCM, XmlSec.OAEP) : xml);
		List<Object> expected = accept(good.getBytes(StandardCharsets.UTF_8));
		Random random = new Random(vendor.ordinal());
		int accepted = 0;
		for (int round = 0; round < ROUNDS; round++) {
			byte[] changed = (round % 4 == 0) ? changeBytes(good, random) : changeTree(good, random);
			try {
				assertThat(accept(changed)).as(() -> new String(changed, StandardCharsets.UTF_8)).isEqualTo(expected);
				accepted++;
			}
			catch (SignInException ex) {
				assertThat(ex.getMessage()).isNotBlank();
			}
		}
		assertThat(accepted).as("harmless changes").isBetween(1, ROUNDS / 2);
	}

	private List<Object> accept(byte[] xml) {
		ResponseVerifier.VerifiedResponse response = new ResponseVerifier(
				new SignatureVerifier(List.of(this.signer.certificate.getPublicKey())),
				new AssertionDecrypter(this.recipient::privateKey))
			.verify(ResponseVerifier.parse(Base64.getEncoder().encodeToString(xml)));
		new ResponseValidator(Vendor.ISSUER, URLS, "_request", NOW).validate(response);
		FederatedUser user = new AssertionMapper(Connection.Claims.DEFAULT, Vendor.ISSUER).map(response.assertion(),
				null);
		return List.of(user.identity().subject(), user.identity().email(), user.identity().claims(), user.groups());
	}

	private static byte[] changeBytes(String xml, Random random) {
		byte[] bytes = xml.getBytes(StandardCharsets.UTF_8);
		bytes[random.nextInt(bytes.length)] = (byte) random.nextInt(256);
		return bytes;
	}

	private static byte[] changeTree(String xml, Random random) {
		Element root = Xml.parse(xml);
		for (int change = random.nextInt(3); change >= 0; change--) {
			List<Element> all = Xml.tree(root).skip(1).toList();
			if (!all.isEmpty()) {
				change(all.get(random.nextInt(all.size())),
						random.nextInt(8) == 0 ? root : all.get(random.nextInt(all.size())), random);
			}
		}
		LSSerializer serializer = ((DOMImplementationLS) root.getOwnerDocument().getImplementation())
			.createLSSerializer();
		serializer.getDomConfig().setParameter("xml-declaration", false);
		return serializer.writeToString(root).getBytes(StandardCharsets.UTF_8);
	}

	private static void change(Element one, Element other, Random random) {
		String value = VALUES.get(random.nextInt(VALUES.size()));
		List<Node> attributes = Xml.attributes(other)
			.filter((attribute) -> !attribute.getNodeName().startsWith("xmlns"))
			.toList();
		Node attribute = attributes.isEmpty() ? null : attributes.get(random.nextInt(attributes.size()));
		switch (random.nextInt(9)) {
			case 0 -> one.getParentNode().removeChild(one);
			case 1 -> other.appendChild(one.cloneNode(true));
			case 2 -> {
				other.insertBefore(one.cloneNode(true), other.getFirstChild());
				one.getParentNode().removeChild(one);
			}
			case 3 -> one.setTextContent(value);
			case 4 -> other.insertBefore(one.getOwnerDocument().createComment("c"), other.getFirstChild());
			case 5 -> one.getOwnerDocument().renameNode(one, other.getNamespaceURI(), other.getNodeName());
			case 6 -> Optional.ofNullable(attribute).ifPresent((found) -> found.setNodeValue(value));
			case 7 -> Optional.ofNullable(attribute).ifPresent((found) -> other.removeAttribute(found.getNodeName()));
			default -> other.setAttributeNS("urn:other", "o:" + ((attribute != null) ? attribute.getLocalName() : "ID"),
					value);
		}
	}

}
