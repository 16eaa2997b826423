package dev.authstarter.saml.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.StringReader;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import javax.xml.XMLConstants;
import javax.xml.parsers.DocumentBuilder;
import javax.xml.parsers.DocumentBuilderFactory;
import javax.xml.parsers.ParserConfigurationException;

import dev.authstarter.internal.LogText;
import org.w3c.dom.Element;
import org.w3c.dom.NamedNodeMap;
import org.w3c.dom.Node;
import org.xml.sax.InputSource;
import org.xml.sax.SAXException;
import org.xml.sax.helpers.DefaultHandler;

import org.springframework.web.util.HtmlUtils;

/**
 * The one parser of this module, so that no two parsers can read a document differently.
 * Its helpers look only at direct children, and always by namespace.
 */
final class Xml {

	static final String PROTOCOL = "urn:oasis:names:tc:SAML:2.0:protocol";

	static final String ASSERTION = "urn:oasis:names:tc:SAML:2.0:assertion";

	static final String METADATA = "urn:oasis:names:tc:SAML:2.0:metadata";

	static final String SIGNATURE = "http://www.w3.org/2000/09/xmldsig#";

	static final String ENCRYPTION = "http://www.w3.org/2001/04/xmlenc#";

	private static final int MAX_DEPTH = 20;

	private static final int MAX_ATTRIBUTES = 30;

	private static final int MAX_TAGS = 10_000;

	private Xml() {
	}

	static Element parse(byte[] xml) {
		requireFewTags(IntStream.range(0, xml.length).map((i) -> xml[i]));
		return parse(new InputSource(new ByteArrayInputStream(xml)));
	}

	static Element parse(String xml) {
		requireFewTags(xml.chars());
		return parse(new InputSource(new StringReader(xml)));
	}

	/** The parser has no such limit, and each element costs far more than its text. */
	private static void requireFewTags(IntStream characters) {
		SamlException.require(characters.filter((character) -> character == '<').count() <= MAX_TAGS,
				"The XML has more than %d tags".formatted(MAX_TAGS));
	}

	private static Element parse(InputSource source) {
		try {
			return builder().parse(source).getDocumentElement();
		}
		catch (SAXException | IOException ex) {
			throw new SamlException("The XML is malformed or not allowed: " + LogText.of(ex.getMessage()));
		}
	}

	/** The JDK's own parser, whichever others the application has. */
	private static DocumentBuilder builder() {
		try {
			DocumentBuilderFactory factory = DocumentBuilderFactory.newDefaultNSInstance();
			factory.setFeature(XMLConstants.FEATURE_SECURE_PROCESSING, true);
			factory.setFeature("http://apache.org/xml/features/disallow-doctype-decl", true);
			factory.setAttribute("jdk.xml.maxElementDepth", MAX_DEPTH);
			factory.setAttribute("jdk.xml.elementAttributeLimit", MAX_ATTRIBUTES);
			DocumentBuilder builder = factory.newDocumentBuilder();
			// The default handler would print to standard error.
			builder.setErrorHandler(new DefaultHandler());
			return builder;
		}
		catch (ParserConfigurationException ex) {
			throw new IllegalStateException(ex);
		}
	}

	static boolean is(Element element, String namespace, String name) {
		return namespace.equals(element.getNamespaceURI()) && name.equals(element.getLocalName());
	}

	static List<Element> children(Element parent) {
		List<Element> children = new ArrayList<>();
		for (Node child = parent.getFirstChild(); child != null; child = child.getNextSibling()) {
			if (child instanceof Element element) {
				children.add(element);
			}
		}
		return children;
	}

	static List<Element> children(Element parent, String namespace, String name) {
		return children(parent).stream().filter((child) -> is(child, namespace, name)).toList();
	}

	/** Refuses a repeated element. */
	static Optional<Element> optional(Element parent, String namespace, String name) {
		List<Element> found = children(parent, namespace, name);
		SamlException.require(found.size() <= 1, "The %s has more than one %s".formatted(parent.getLocalName(), name));
		return found.stream().findFirst();
	}

	static Element required(Element parent, String namespace, String name) {
		return optional(parent, namespace, name)
			.orElseThrow(() -> new SamlException("The %s has no %s".formatted(parent.getLocalName(), name)));
	}

	/** The element and everything below it. */
	static Stream<Element> tree(Element root) {
		return Stream.concat(Stream.of(root), children(root).stream().flatMap(Xml::tree));
	}

	static List<Element> descendants(Element root, String namespace, String name) {
		return tree(root).filter((element) -> is(element, namespace, name)).toList();
	}

	static Stream<Node> attributes(Element element) {
		NamedNodeMap attributes = element.getAttributes();
		return IntStream.range(0, attributes.getLength()).mapToObj(attributes::item);
	}

	/** An attribute without a namespace; empty text if it is missing. */
	static String attribute(Element element, String name) {
		return element.getAttributeNS(null, name);
	}

	/** The whole text, across comments, without the white space of XML around it. */
	static String text(Element element) {
		return element.getTextContent().trim();
	}

	static Optional<Instant> time(Element element, String name) {
		String text = attribute(element, name);
		try {
			// SAML Core §1.3.3: times are in UTC, and some leave out the Z.
			return text.isEmpty() ? Optional.empty()
					: Optional.of(OffsetDateTime.parse(text.matches(".*T[\\d:.]*") ? text + "Z" : text).toInstant());
		}
		catch (DateTimeParseException ex) {
			throw SamlException.mismatch(name, text, "a time");
		}
	}

	static Instant requiredTime(Element element, String name) {
		return time(element, name)
			.orElseThrow(() -> new SamlException("The %s has no %s".formatted(element.getLocalName(), name)));
	}

	static String escape(String text) {
		return HtmlUtils.htmlEscape(text, "UTF-8");
	}

}
