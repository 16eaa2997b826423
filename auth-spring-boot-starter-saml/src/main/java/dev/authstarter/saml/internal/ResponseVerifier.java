package dev.authstarter.saml.internal;

import java.util.Base64;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import org.w3c.dom.Element;
import org.w3c.dom.Node;

import org.springframework.util.StringUtils;

/**
 * Turns a posted response into elements whose content the identity provider has signed.
 */
record ResponseVerifier(SignatureVerifier signatures, AssertionDecrypter decrypter) {

	private static final String STATUS = "urn:oasis:names:tc:SAML:2.0:status:";

	private static final Set<String> DECLINED = Set.of("AuthnFailed", "RequestDenied", "NoPassive");

	/** It has no character that would grow by being escaped. */
	private static final Pattern NAMESPACE = Pattern.compile("[\\w:/.#?=%~+-]{0,200}");

	private static final int MAX_NAMESPACE_CHARACTERS = 500_000;

	static Element parse(String base64) {
		byte[] xml;
		try {
			xml = Base64.getDecoder().decode(StringUtils.deleteAny(base64, " \t\r\n"));
		}
		catch (IllegalArgumentException ex) {
			throw new SamlException("The SAMLResponse is not Base64");
		}
		Element response = Xml.parse(xml);
		SamlException.require(Xml.is(response, Xml.PROTOCOL, "Response"), "The document is not a SAML 2.0 Response");
		return response;
	}

	VerifiedResponse verify(Element received) {
		requireSuccess(received);
		requireUniqueIds(Xml.tree(received));
		requireBoundedNamespaces(received);
		Element receivedAssertion = onlyAssertion(received);
		requireNoOtherSignature(received, receivedAssertion);
		Optional<Element> response = this.signatures.verify(received);
		Element assertion = response.map(ResponseVerifier::onlyAssertion).orElse(receivedAssertion);
		// An assertion's signature is verified where it was made. In the canonical
		// form of the response, namespace declarations that it covers may be gone.
		Element toVerify = receivedAssertion;
		if (Xml.is(assertion, Xml.ASSERTION, "EncryptedAssertion")) {
			assertion = this.decrypter.decrypt(assertion, response.isPresent());
			toVerify = assertion;
			requireUniqueIds(Stream.concat(Xml.tree(received), Xml.tree(assertion)));
			requireBoundedNamespaces(assertion);
			SamlException.require(assertionsIn(assertion).size() == 1, "The assertion contains another assertion");
			requireNoOtherSignature(assertion, assertion);
		}
		Optional<Element> signedAssertion = this.signatures.verify(toVerify);
		SamlException.require(signedAssertion.isPresent() || response.isPresent(),
				"Neither the response nor its assertion is signed");
		return new VerifiedResponse(response.orElse(received), response.isPresent(), signedAssertion.orElse(assertion));
	}

	/** A failure needs no signature, since it signs nobody in. */
	private static void requireSuccess(Element response) {
		Element status = Xml.required(response, Xml.PROTOCOL, "Status");
		if (Xml.attribute(Xml.required(status, Xml.PROTOCOL, "StatusCode"), "Value").equals(STATUS + "Success")) {
			return;
		}
		List<String> codes = Xml.descendants(status, Xml.PROTOCOL, "StatusCode")
			.stream()
			.map((code) -> Xml.attribute(code, "Value").replace(STATUS, ""))
			.toList();
		throw new SignInException(
				Collections.disjoint(codes, DECLINED) ? ErrorCodes.PROVIDER_ERROR : ErrorCodes.ACCESS_DENIED,
				"The status is %s, expected Success. %s".formatted(String.join("/", codes),
						Xml.optional(status, Xml.PROTOCOL, "StatusMessage").map(Xml::text).orElse("")));
	}

	private static void requireUniqueIds(Stream<Element> elements) {
		Set<String> seen = new HashSet<>();
		SamlException.require(elements.flatMap(Xml::attributes)
			.filter((attribute) -> "id".equalsIgnoreCase(attribute.getLocalName()))
			.allMatch((attribute) -> seen.add(attribute.getNodeValue())), "Two elements have the same ID");
	}

	/**
	 * Canonicalisation repeats a namespace on each element that uses it, so a small
	 * document could become a huge one before any signature is known to be valid.
	 */
	private static void requireBoundedNamespaces(Element root) {
		long total = 0;
		for (Node node : Xml.tree(root)
			.flatMap((element) -> Stream.concat(Stream.of(element), Xml.attributes(element)))
			.toList()) {
			String namespace = Objects.toString(node.getNamespaceURI(), "");
			SamlException.require(NAMESPACE.matcher(namespace).matches(), "A namespace is too long or is not a URI");
			total += namespace.length();
		}
		SamlException.require(total <= MAX_NAMESPACE_CHARACTERS, "The response has too many elements");
	}

	private static Element onlyAssertion(Element response) {
		List<Element> assertions = assertionsIn(response);
		if (assertions.size() != 1) {
			throw SamlException.mismatch("The number of assertions", String.valueOf(assertions.size()), "1");
		}
		SamlException.require(assertions.get(0).getParentNode().isSameNode(response),
				"The assertion is not a child of the response");
		return assertions.get(0);
	}

	private static List<Element> assertionsIn(Element root) {
		return Xml.tree(root)
			.filter((element) -> Xml.is(element, Xml.ASSERTION, "Assertion")
					|| Xml.is(element, Xml.ASSERTION, "EncryptedAssertion"))
			.toList();
	}

	/** A signature anywhere else would not be verified. */
	private static void requireNoOtherSignature(Element root, Element assertion) {
		for (Element signature : Xml.descendants(root, Xml.SIGNATURE, "Signature")) {
			Node parent = signature.getParentNode();
			SamlException.require(
					parent.isSameNode(root)
							|| (parent.isSameNode(assertion) && Xml.is(assertion, Xml.ASSERTION, "Assertion")),
					"A signature belongs to neither the response nor its assertion");
		}
	}

	/**
	 * A response that has passed the verifier.
	 *
	 * @param response unless it is signed, it can only be a reason to refuse
	 * @param assertion signed, by itself or as part of the response
	 */
	record VerifiedResponse(Element response, boolean responseSigned, Element assertion) {
	}

}
