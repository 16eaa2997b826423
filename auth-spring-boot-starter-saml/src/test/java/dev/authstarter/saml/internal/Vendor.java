package dev.authstarter.saml.internal;

import java.time.Instant;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connections;

import org.springframework.util.StringUtils;

/** The shapes of vendors' responses, as their documentation describes them. */
enum Vendor {

	/** No prefix in the assertion, and a principal name that differs from the address. */
	ENTRA("samlp:", "", false, true,
			"<NameID Format=\"urn:oasis:names:tc:SAML:1.1:nameid-format:emailAddress\">A.Lovelace@acme.example</NameID>",
			"http://schemas.microsoft.com/identity/claims/objectidentifier=5c1d0b2e-oid",
			"http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress=Ada@acme.example",
			"http://schemas.xmlsoap.org/ws/2005/05/identity/claims/givenname=Ada",
			"http://schemas.xmlsoap.org/ws/2005/05/identity/claims/surname=Løvelace",
			"http://schemas.xmlsoap.org/ws/2005/05/identity/claims/name=A.Lovelace@acme.example",
			"http://schemas.microsoft.com/ws/2008/06/identity/claims/groups=g1,g2"),

	OKTA("saml2p:", "saml2:", true, true,
			"<saml2:NameID Format=\"urn:oasis:names:tc:SAML:1.1:nameid-format:unspecified\">ada</saml2:NameID>",
			"id=00u1okta", "email=ada@acme.example", "firstName=Ada", "lastName=Løvelace", "groups=g1,g2"),

	/**
	 * Only the response is signed, the NameID has no format, and an attribute has no
	 * value.
	 */
	GOOGLE("saml2p:", "saml2:", true, false, "<saml2:NameID>ada@acme.example</saml2:NameID>", "email=", "firstName=Ada",
			"lastName=Løvelace", "groups=g1,g2"),

	AD_FS("samlp:", "", false, true,
			"<NameID Format=\"urn:oasis:names:tc:SAML:2.0:nameid-format:persistent\">Zm9v+/==</NameID>",
			"http://schemas.xmlsoap.org/ws/2005/05/identity/claims/emailaddress=ada@acme.example",
			"http://schemas.xmlsoap.org/ws/2005/05/identity/claims/givenname=Ada",
			"http://schemas.xmlsoap.org/ws/2005/05/identity/claims/surname=Løvelace",
			"http://schemas.xmlsoap.org/claims/Group=g1,g2"),

	KEYCLOAK("samlp:", "saml:", true, false, "<saml:NameID>ada</saml:NameID>",
			"urn:oid:0.9.2342.19200300.100.1.3=ada@acme.example", "urn:oid:2.5.4.42=Ada", "urn:oid:2.5.4.4=Løvelace",
			"Role=g1", "Role=g2");

	static final String ISSUER = "https://idp.acme.example/saml?id=1&v=2";

	private static final String RESPONSE = """
			<P:Response xmlns:P:="urn:oasis:names:tc:SAML:2.0:protocol" xmlns:xs="http://www.w3.org/2001/XMLSchema" \
			ID="_r{id}" Version="2.0" IssueInstant="{now}" Destination="{callback}" InResponseTo="{request}">
			<A:Issuer xmlns:A:="urn:oasis:names:tc:SAML:2.0:assertion">{issuer}</A:Issuer>{response signature}
			<P:Status><P:StatusCode Value="urn:oasis:names:tc:SAML:2.0:status:Success"/></P:Status>
			<A:Assertion xmlns:A:="urn:oasis:names:tc:SAML:2.0:assertion" ID="_a{id}" IssueInstant="{now}" Version="2.0">
			<A:Issuer>{issuer}</A:Issuer>{assertion signature}
			<A:Subject>{name}<A:SubjectConfirmation Method="urn:oasis:names:tc:SAML:2.0:cm:bearer">
			<A:SubjectConfirmationData InResponseTo="{request}" NotOnOrAfter="{soon}" Recipient="{callback}"/>
			</A:SubjectConfirmation></A:Subject>
			<A:Conditions NotBefore="{now}" NotOnOrAfter="{later}">
			<A:AudienceRestriction><A:Audience>{audience}</A:Audience></A:AudienceRestriction></A:Conditions>
			<A:AttributeStatement>{attributes}</A:AttributeStatement>
			<A:AuthnStatement AuthnInstant="{earlier}" SessionIndex="_s"><A:AuthnContext>
			<A:AuthnContextClassRef>urn:oasis:names:tc:SAML:2.0:ac:classes:Password</A:AuthnContextClassRef>
			</A:AuthnContext></A:AuthnStatement></A:Assertion></P:Response>""";

	final boolean signsResponse;

	final boolean signsAssertion;

	private final String xml;

	Vendor(String protocol, String assertion, boolean signsResponse, boolean signsAssertion, String nameId,
			String... attributes) {
		this.signsResponse = signsResponse;
		this.signsAssertion = signsAssertion;
		this.xml = RESPONSE
			.replace("{attributes}", Stream.of(attributes).map(Vendor::attribute).collect(Collectors.joining()))
			.replace("xmlns:P:", ("xmlns:" + protocol).replaceAll(":$", ""))
			.replace("xmlns:A:", ("xmlns:" + assertion).replaceAll(":$", ""))
			.replaceAll("(</?)P:", "$1" + protocol)
			.replaceAll("(</?)A:", "$1" + assertion)
			.replace("{name}", nameId);
	}

	private static String attribute(String pair) {
		String[] parts = pair.split("=", -1);
		return Stream.of(StringUtils.commaDelimitedListToStringArray(parts[1]))
			.map("<A:AttributeValue xmlns:xsi=\"http://www.w3.org/2001/XMLSchema-instance\" xsi:type=\"xs:string\">%s</A:AttributeValue>"::formatted)
			.collect(Collectors.joining("", "<A:Attribute Name=\"" + parts[0] + "\">", "</A:Attribute>"));
	}

	/** A response with empty signatures. The edit sees its {@code {placeholders}}. */
	String unsigned(Connections.Urls urls, String requestId, Instant now, UnaryOperator<String> edit) {
		return edit
			.apply(this.xml.replace("{response signature}", this.signsResponse ? XmlSec.template("_r{id}") : "")
				.replace("{assertion signature}", this.signsAssertion ? XmlSec.template("_a{id}") : ""))
			.replace("{id}", UUID.randomUUID().toString())
			.replace("{issuer}", Xml.escape(ISSUER))
			.replace("{callback}", urls.callback())
			.replace("{audience}", urls.metadata())
			.replace("{request}", requestId)
			.replace("{earlier}", now.minusSeconds(600).toString())
			.replace("{now}", now.toString())
			.replace("{soon}", now.plusSeconds(300).toString())
			.replace("{later}", now.plusSeconds(7200).toString());
	}

	/**
	 * Signs what this vendor signs. The step between is where an assertion is encrypted.
	 */
	String sign(String unsigned, XmlSec signer, UnaryOperator<String> between) {
		String inner = between.apply(this.signsAssertion ? signer.sign(unsigned, "Assertion") : unsigned);
		return this.signsResponse ? signer.sign(inner, "Response") : inner;
	}

}
