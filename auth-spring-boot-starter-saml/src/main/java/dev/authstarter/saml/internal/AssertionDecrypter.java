package dev.authstarter.saml.internal;

import java.nio.charset.StandardCharsets;
import java.security.Key;
import java.security.PrivateKey;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Collectors;

import javax.xml.XMLConstants;

import org.apache.xml.security.Init;
import org.apache.xml.security.encryption.XMLCipher;
import org.apache.xml.security.encryption.XMLEncryptionException;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

/**
 * Decrypts an {@code EncryptedAssertion} (SAML Core §2.3.4). The result proves nothing,
 * since anybody can encrypt.
 */
final class AssertionDecrypter {

	private static final Set<String> KEY_TRANSPORTS = Set.of(XMLCipher.RSA_OAEP, XMLCipher.RSA_OAEP_11);

	private static final Set<String> GCM = Set.of(XMLCipher.AES_128_GCM, XMLCipher.AES_192_GCM, XMLCipher.AES_256_GCM);

	private static final Set<String> CBC = Set.of(XMLCipher.AES_128, XMLCipher.AES_192, XMLCipher.AES_256);

	private static final Map<String, String> SCHEMA_PREFIXES = Map.of("xs", XMLConstants.W3C_XML_SCHEMA_NS_URI, "xsi",
			XMLConstants.W3C_XML_SCHEMA_INSTANCE_NS_URI);

	static {
		Init.init();
	}

	private final Supplier<PrivateKey> key;

	AssertionDecrypter(Supplier<PrivateKey> key) {
		this.key = key;
	}

	/**
	 * Returns the assertion.
	 * @param signed whether the ciphertext comes from a signed response. Otherwise CBC
	 * would be a padding oracle
	 */
	Element decrypt(Element encrypted, boolean signed) {
		refuseReferences(encrypted);
		Element data = only(encrypted, "EncryptedData");
		Element transportedKey = only(encrypted, "EncryptedKey");
		String transport = algorithmOf(transportedKey);
		if (!KEY_TRANSPORTS.contains(transport)) {
			throw SamlException.mismatch("The key transport", transport, "RSA-OAEP");
		}
		String cipher = algorithmOf(data);
		if (!GCM.contains(cipher) && !(signed && CBC.contains(cipher))) {
			throw SamlException.mismatch("The encryption", cipher,
					"AES-GCM, or AES-CBC in a signed response. In Entra ID, choose \"Sign SAML response and assertion\". "
							+ "In AD FS, set SamlResponseSignature to MessageAndAssertion");
		}
		PrivateKey privateKey = this.key.get();
		try {
			XMLCipher unwrapper = cipher(XMLCipher.UNWRAP_MODE, privateKey);
			Key secret = unwrapper
				.decryptKey(unwrapper.loadEncryptedKey(transportedKey.getOwnerDocument(), transportedKey), cipher);
			return parse(cipher(XMLCipher.DECRYPT_MODE, secret).decryptToByteArray(data), encrypted);
		}
		catch (XMLEncryptionException | RuntimeException ex) {
			// The cause is dropped, since it would describe the plaintext.
			throw new SamlException(
					"The assertion could not be decrypted. The identity provider must encrypt it with the certificate in this application's metadata");
		}
	}

	private static void refuseReferences(Element encrypted) {
		SamlException.require(Xml.descendants(encrypted, Xml.ENCRYPTION, "CipherReference").isEmpty(),
				"The encrypted assertion has a CipherReference");
		for (Element retrieval : Xml.descendants(encrypted, Xml.SIGNATURE, "RetrievalMethod")) {
			SamlException.require(Xml.attribute(retrieval, "URI").startsWith("#") && Xml.children(retrieval).isEmpty(),
					"The encrypted assertion has an external RetrievalMethod");
		}
	}

	/** Okta puts the key beside the data, and others inside it. */
	private static Element only(Element encrypted, String name) {
		List<Element> found = Xml.descendants(encrypted, Xml.ENCRYPTION, name);
		SamlException.require(found.size() == 1, "The encrypted assertion must have exactly one " + name);
		return found.get(0);
	}

	/**
	 * The library takes the first method at any depth, so that must be the one checked.
	 */
	private static String algorithmOf(Element element) {
		Element method = Xml.required(element, Xml.ENCRYPTION, "EncryptionMethod");
		SamlException.require(Xml.descendants(element, Xml.ENCRYPTION, "EncryptionMethod").get(0).isSameNode(method),
				"The EncryptionMethod must come first in the " + element.getLocalName());
		return Xml.attribute(method, "Algorithm");
	}

	private static XMLCipher cipher(int mode, Key key) throws XMLEncryptionException {
		XMLCipher cipher = XMLCipher.getInstance();
		cipher.setSecureValidation(true);
		cipher.init(mode, key);
		return cipher;
	}

	/**
	 * The plaintext may use the prefixes of the place where it stood (XML Encryption
	 * §4.5.4). Canonicalisation drops those of XML Schema, which the response never uses.
	 */
	private static Element parse(byte[] plaintext, Element place) {
		Map<String, String> prefixes = new TreeMap<>();
		for (Node node = place; node instanceof Element element; node = node.getParentNode()) {
			Xml.attributes(element)
				.filter((attribute) -> XMLConstants.XMLNS_ATTRIBUTE_NS_URI.equals(attribute.getNamespaceURI()))
				.forEach((attribute) -> prefixes.putIfAbsent(attribute.getNodeName(), attribute.getNodeValue()));
		}
		String fragment = new String(plaintext, StandardCharsets.UTF_8).replaceFirst("^<\\?xml [^>]*>", "");
		SCHEMA_PREFIXES.forEach((prefix, namespace) -> {
			// A prefix that was not declared there would change the assertion's digest.
			if (fragment.contains(prefix + ":") && !fragment.contains("xmlns:" + prefix + "=")) {
				prefixes.putIfAbsent("xmlns:" + prefix, namespace);
			}
		});
		String declarations = prefixes.entrySet()
			.stream()
			.map((prefix) -> " %s=\"%s\"".formatted(prefix.getKey(), Xml.escape(prefix.getValue())))
			.collect(Collectors.joining());
		List<Element> content = Xml.children(Xml.parse("<plaintext" + declarations + ">" + fragment + "</plaintext>"));
		SamlException.require(content.size() == 1 && Xml.is(content.get(0), Xml.ASSERTION, "Assertion"),
				"The plaintext is not one assertion");
		return content.get(0);
	}

}
