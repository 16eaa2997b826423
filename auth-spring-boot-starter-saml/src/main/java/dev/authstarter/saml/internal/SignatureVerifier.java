package dev.authstarter.saml.internal;

import java.io.IOException;
import java.io.InputStream;
import java.security.NoSuchProviderException;
import java.security.PublicKey;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import javax.xml.crypto.MarshalException;
import javax.xml.crypto.dsig.CanonicalizationMethod;
import javax.xml.crypto.dsig.DigestMethod;
import javax.xml.crypto.dsig.Reference;
import javax.xml.crypto.dsig.SignatureMethod;
import javax.xml.crypto.dsig.Transform;
import javax.xml.crypto.dsig.XMLSignature;
import javax.xml.crypto.dsig.XMLSignatureException;
import javax.xml.crypto.dsig.XMLSignatureFactory;
import javax.xml.crypto.dsig.dom.DOMValidateContext;

import dev.authstarter.internal.LogText;
import org.w3c.dom.Element;

/**
 * Verifies an enveloped signature (SAML Core §5.4), and returns the signed element parsed
 * again from the very bytes that were digested. Whatever else a received document
 * contains, nothing that is read from the result can be unsigned.
 */
final class SignatureVerifier {

	private static final Set<String> SIGNATURE_METHODS = Set.of(SignatureMethod.RSA_SHA256, SignatureMethod.RSA_SHA384,
			SignatureMethod.RSA_SHA512, SignatureMethod.SHA256_RSA_MGF1, SignatureMethod.SHA384_RSA_MGF1,
			SignatureMethod.SHA512_RSA_MGF1, SignatureMethod.ECDSA_SHA256, SignatureMethod.ECDSA_SHA384,
			SignatureMethod.ECDSA_SHA512);

	private static final Set<String> DIGEST_METHODS = Set.of(DigestMethod.SHA256, DigestMethod.SHA384,
			DigestMethod.SHA512);

	private static final Set<String> EXCLUSIVE = Set.of(CanonicalizationMethod.EXCLUSIVE,
			CanonicalizationMethod.EXCLUSIVE_WITH_COMMENTS);

	/** Narrower than XML allows, so that a reference can never be an XPointer. */
	private static final Pattern ID = Pattern.compile("[\\w.-]{1,256}");

	private static final int MAX_PREFIX_LIST_LENGTH = 256;

	private static final int MAX_SIGNED_INFO_ELEMENTS = 20;

	private final List<PublicKey> keys;

	SignatureVerifier(List<PublicKey> keys) {
		this.keys = keys;
	}

	/** Returns empty if the element has no signature, and throws for an invalid one. */
	Optional<Element> verify(Element signed) {
		return Xml.optional(signed, Xml.SIGNATURE, "Signature").map((signature) -> {
			checkProfile(signature, signed);
			byte[] digested = this.keys.stream()
				.flatMap((key) -> validate(signature, signed, key).stream())
				.findFirst()
				.orElseThrow(() -> new UnknownKeyException(signed.getLocalName()));
			Element copy = Xml.parse(digested);
			SamlException.require(
					Xml.is(copy, signed.getNamespaceURI(), signed.getLocalName())
							&& Xml.attribute(copy, "ID").equals(Xml.attribute(signed, "ID")),
					"The signature is of another element");
			return copy;
		});
	}

	/** Runs before the library sees the signature, and before any transform. */
	private static void checkProfile(Element signature, Element signed) {
		requireChildren(signature, "SignedInfo SignatureValue( KeyInfo)?");
		Element info = Xml.required(signature, Xml.SIGNATURE, "SignedInfo");
		SamlException.require(Xml.tree(info).count() <= MAX_SIGNED_INFO_ELEMENTS,
				"The SignedInfo has too many elements");
		requireChildren(info, "CanonicalizationMethod SignatureMethod Reference");
		requireAlgorithm(Xml.required(info, Xml.SIGNATURE, "CanonicalizationMethod"), EXCLUSIVE,
				"exclusive canonicalisation");
		requireAlgorithm(Xml.required(info, Xml.SIGNATURE, "SignatureMethod"), SIGNATURE_METHODS,
				"RSA or ECDSA with SHA-256 or stronger");
		Element reference = Xml.required(info, Xml.SIGNATURE, "Reference");
		String id = Xml.attribute(signed, "ID");
		SamlException.require(ID.matcher(id).matches(),
				"The ID of the %s is missing or malformed".formatted(signed.getLocalName()));
		SamlException.requireEqual("The signature's reference", Xml.attribute(reference, "URI"), "#" + id);
		requireChildren(reference, "Transforms DigestMethod DigestValue");
		requireAlgorithm(Xml.required(reference, Xml.SIGNATURE, "DigestMethod"), DIGEST_METHODS, "SHA-256 or stronger");
		Element transforms = Xml.required(reference, Xml.SIGNATURE, "Transforms");
		requireChildren(transforms, "Transform Transform");
		requireAlgorithm(Xml.children(transforms).get(0), Set.of(Transform.ENVELOPED),
				"the enveloped signature transform");
		requireAlgorithm(Xml.children(transforms).get(1), EXCLUSIVE, "exclusive canonicalisation");
		// Canonicalisation takes the product of this list and the number of elements.
		SamlException.require(
				Xml.tree(info)
					.allMatch((element) -> Xml.attribute(element, "PrefixList").length() <= MAX_PREFIX_LIST_LENGTH),
				"The signature's PrefixList is too long");
	}

	private static void requireChildren(Element parent, String pattern) {
		String names = Xml.children(parent)
			.stream()
			.map((child) -> Xml.SIGNATURE.equals(child.getNamespaceURI()) ? child.getLocalName() : "?")
			.collect(Collectors.joining(" "));
		if (!names.matches(pattern)) {
			throw SamlException.mismatch("The content of " + parent.getLocalName(), names, pattern);
		}
	}

	private static void requireAlgorithm(Element element, Set<String> allowed, String expected) {
		String algorithm = Xml.attribute(element, "Algorithm");
		if (!allowed.contains(algorithm)) {
			throw SamlException.mismatch("The " + element.getLocalName(), algorithm, expected);
		}
	}

	/** Empty if another key made the signature. {@code KeyInfo} is never consulted. */
	private static Optional<byte[]> validate(Element element, Element signed, PublicKey key) {
		DOMValidateContext context = new DOMValidateContext(key, element);
		context.setProperty("org.jcp.xml.dsig.secureValidation", true);
		context.setProperty("javax.xml.crypto.dsig.cacheReference", true);
		context.setIdAttributeNS(signed, null, "ID");
		try {
			XMLSignature signature = XMLSignatureFactory.getInstance("DOM", "XMLDSig").unmarshalXMLSignature(context);
			if (!isSignedBy(signature, context)) {
				return Optional.empty();
			}
			Reference reference = signature.getSignedInfo().getReferences().get(0);
			SamlException.require(reference.validate(context),
					"The %s was changed after it was signed".formatted(signed.getLocalName()));
			try (InputStream digested = reference.getDigestInputStream()) {
				return Optional.of(digested.readAllBytes());
			}
		}
		catch (SamlException ex) {
			throw ex;
		}
		catch (MarshalException | XMLSignatureException | IOException | RuntimeException ex) {
			throw new SamlException("The signature is malformed: " + LogText.of(ex.getMessage()));
		}
		catch (NoSuchProviderException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** A key of another type or size causes an exception. */
	private static boolean isSignedBy(XMLSignature signature, DOMValidateContext context) {
		try {
			return signature.getSignatureValue().validate(context);
		}
		catch (XMLSignatureException ex) {
			return false;
		}
	}

	/** The identity provider may have replaced its certificate. */
	static final class UnknownKeyException extends SamlException {

		private static final long serialVersionUID = 1L;

		UnknownKeyException(String element) {
			super(("The signature of the %s was not made by any certificate in the metadata. "
					+ "If the identity provider has a new certificate, update the connection's metadata")
				.formatted(element));
		}

	}

}
