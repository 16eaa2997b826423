package dev.authstarter.saml.internal;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.support.DocumentServer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Each rule for a response, broken in turn. */
class RefusedResponseTests extends AbstractSamlTests {

	private static final String ASSERTION = "(<\\w*:?Assertion .*</\\w*:?Assertion>)";

	private static final String SIGNATURE = "<ds:Signature .*?</ds:Signature>";

	/** The identity provider itself signs these. */
	@ParameterizedTest(name = "{0}: {3}")
	@CsvSource(delimiter = '|',
			textBlock = """
					ENTRA  | \\{audience}                         | https://other.example | audience is https://other.example, expected http://localhost
					ENTRA  | \\{audience}                         | {audience}/           | audience is
					ENTRA  | <AudienceRestriction>.*</AudienceRestriction> | ''          | audience is missing
					ENTRA  | </Conditions>                        | <AudienceRestriction><Audience>x</Audience></AudienceRestriction>$0 | audience is x
					ENTRA  | </Conditions>                        | <Condition/>$0        | unsupported condition
					ENTRA  | <Conditions .*</Conditions>          | ''                    | has no Conditions
					ENTRA  | <Conditions .*</Conditions>          | $0$0                  | more than one Conditions
					ENTRA  | <Issuer>\\{issuer}                   | <Issuer>other         | The issuer is other
					ENTRA  | \\{issuer}                           | other                 | response's issuer is other
					ENTRA  | Destination="\\{callback}            | Destination="other    | Destination is other
					GOOGLE | Destination="\\{callback}"           | ''                    | Destination is missing
					ENTRA  | Recipient="\\{callback}              | Recipient="other      | Recipient is other
					ENTRA  | Recipient="\\{callback}"             | ''                    | Recipient is missing
					ENTRA  | \\{request}                          | _other                | response's InResponseTo is _other
					ENTRA  | Data InResponseTo="\\{request}       | Data InResponseTo="_x | signed InResponseTo is _x
					ENTRA  | Data InResponseTo="\\{request}"      | Data                  | signed InResponseTo is missing
					GOOGLE | InResponseTo="\\{request}"(.*)InResponseTo="\\{request}" | $1 | signed InResponseTo is missing
					ENTRA  | cm:bearer                            | cm:holder-of-key      | no bearer SubjectConfirmation
					ENTRA  | NotOnOrAfter="\\{soon}"              | ''                    | has no NotOnOrAfter
					ENTRA  | \\{soon}                             | {earlier}             | NotOnOrAfter is
					ENTRA  | \\{later}                            | {earlier}             | NotOnOrAfter is
					ENTRA  | \\{later}                            | tomorrow              | NotOnOrAfter is tomorrow
					ENTRA  | NotBefore="\\{now}                   | NotBefore="{soon}     | NotBefore is
					ENTRA  | IssueInstant="\\{now}" Version       | IssueInstant="{soon}" Version | IssueInstant is
					ENTRA  | IssueInstant="\\{now}" Version       | IssueInstant="2001-01-01T00:00:00Z" Version | within an hour
					ENTRA  | \\{earlier}                          | {soon}                | AuthnInstant is
					ENTRA  | SessionIndex="_s"                    | SessionNotOnOrAfter="{earlier}" | SessionNotOnOrAfter is
					ENTRA  | <AuthnStatement .*</AuthnStatement>  | ''                    | no AuthnStatement
					ENTRA  | Version="2.0">                       | Version="1.1">        | version is 1.1
					GOOGLE | ' ID="_a\\{id}"'                     | ''                    | assertion has no ID
					AD_FS  | format:persistent                    | format:transient      | NameID is missing, encrypted or transient
					AD_FS  | <NameID.*</NameID>                   | ''                    | NameID is missing
					OKTA   | Name="groups"                        | Name="id"             | has several values
					ENTRA  | </AttributeStatement>                | <EncryptedAttribute/>$0 | attribute is encrypted
					ENTRA  | 2001/04/xmldsig-more#rsa-sha256      | 2000/09/xmldsig#rsa-sha1 | SignatureMethod is
					ENTRA  | 2001/04/xmlenc#sha256                | 2000/09/xmldsig#sha1  | DigestMethod is
					ENTRA  | 2001/10/xml-exc-c14n#"/>             | TR/2001/REC-xml-c14n-20010315"/> | CanonicalizationMethod is
					ENTRA  | <ds:Transform [^>]*c14n#">.*</ds:Transform> | <ds:Transform Algorithm="http://www.w3.org/TR/2001/REC-xml-c14n-20010315"/> | Transform is
					ENTRA  | </ds:Transforms>                     | <ds:Transform Algorithm="http://www.w3.org/TR/1999/REC-xpath-19991116"><ds:XPath>1</ds:XPath></ds:Transform>$0 | content of Transforms
					ENTRA  | <ds:Reference .*</ds:Reference>      | $0$0                  | content of SignedInfo
					ENTRA  | URI="#_a\\{id}"                      | URI=""                | reference is missing
					ENTRA  | URI="#_a                             | URI="#_r              | reference is #_r
					ENTRA  | _a\\{id}(.*)_a\\{id}                 | xpointer(/)$1xpointer(/) | ID of the Assertion is missing or malformed
					GOOGLE | </saml2:Conditions>                  | $0<saml2:Advice><saml2:Assertion/></saml2:Advice> | number of assertions is 2
					""")
	void signedResponseThatBreaksARule(Vendor vendor, String regex, String replacement, String cause) {
		assertRefused(begin().answer(vendor, edit(regex, replacement)), cause);
	}

	/** These are changed on the way. */
	@ParameterizedTest(name = "{0}: {3}")
	@CsvSource(delimiter = '|',
			textBlock = """
					ENTRA  | Ada@acme                             | ceo@acme              | Assertion was changed after it was signed
					GOOGLE | ada@acme                             | ceo@acme              | Response was changed after it was signed
					GOOGLE | ada@acme                             | ada<?x y?>@acme       | was changed after it was signed
					ENTRA  | <ds:Signature .*</ds:Signature>      | ''                    | Neither the response nor its assertion is signed
					ENTRA  | <ds:SignatureValue>....              | <ds:SignatureValue>AAAA | not made by any certificate
					ENTRA  | <ds:SignatureValue>.*</ds:SignatureValue> | <ds:SignatureValue/> | not made by any certificate
					ENTRA  | 2001/04/xmldsig-more#rsa-sha256      | 2001/04/xmldsig-more#hmac-sha256 | SignatureMethod is
					ENTRA  | <ds:Signature .*</ds:Signature>      | $0$0                  | more than one Signature
					ENTRA  | <ds:SignedInfo>.*</ds:SignedInfo>    | $0$0                  | content of Signature
					ENTRA  | </ds:KeyInfo>                        | $0<ds:Object/>        | content of Signature
					ENTRA  | (<samlp:Status>)(.*)(<ds:Signature .*</ds:Signature>) | $1$3$2 | belongs to neither
					ENTRA  | <Assertion .*</Assertion>            | ''                    | number of assertions is 0
					ENTRA  | <Assertion .*</Assertion>            | $0$0                  | same ID
					ENTRA  | <Assertion .*</Assertion>            | <samlp:Extensions>$0</samlp:Extensions> | not a child of the response
					ENTRA  | (<samlp:Status)(>.*? ID="(_a[^"]*)") | $1 Id="$3"$2          | same ID
					ENTRA  | <samlp:Response                      | <!DOCTYPE r [<!ENTITY e SYSTEM "file:///nonexistent">]>$0 | DOCTYPE is disallowed
					ENTRA  | </samlp:Response>                    | ''                    | XML is malformed
					ENTRA  | SAML:2.0:protocol                    | SAML:1.0:protocol     | not a SAML 2.0 Response
					ENTRA  | <samlp:Status>.*</samlp:Status>      | ''                    | has no Status
					""")
	void tamperedResponse(Vendor vendor, String regex, String replacement, String cause) {
		Request request = begin();
		assertRefused(request.post(edit(regex, replacement).apply(request.signed(vendor, UNCHANGED))), cause);
	}

	/**
	 * The forged assertion stands where it would be read, and the genuine one anywhere
	 * else.
	 */
	@ParameterizedTest
	@ValueSource(strings = { "{forged}{/}{genuine}", "{genuine}{forged}{/}", "{forged}{genuine}{/}",
			"<samlp:Extensions>{genuine}</samlp:Extensions>{forged}{/}",
			"{forged}<ds:Signature xmlns:ds='http://www.w3.org/2000/09/xmldsig#'><ds:Object>{genuine}</ds:Object></ds:Signature>{/}" })
	void signatureWrapping(String layout) {
		Request request = begin();
		String response = request.signed(Vendor.ENTRA, UNCHANGED);
		String genuine = response.replaceFirst("(?s).*" + ASSERTION + ".*", "$1");
		String forged = genuine.replaceFirst("(?s)" + SIGNATURE, "")
			.replace("ID=\"_a", "ID=\"_f")
			.replace("Ada@", "ceo@")
			.replace("</Assertion>", "");
		assertRefused(request.post(response.replace(genuine,
				layout.replace("{genuine}", genuine).replace("{forged}", forged).replace("{/}", "</Assertion>"))),
				"number of assertions is 2");
	}

	@Test
	void signedErrorResponseCannotCarryAnAssertion() {
		Request request = begin();
		String error = request.signed(Vendor.GOOGLE, edit(ASSERTION, ""));
		String assertion = request.unsigned(Vendor.GOOGLE, UNCHANGED).replaceFirst("(?s).*" + ASSERTION + ".*", "$1");
		assertRefused(request.post(error.replace("</ds:KeyInfo>", assertion + "</ds:KeyInfo>")),
				"not a child of the response");
	}

	@Test
	void keyInTheResponseIsNotTrustedAndEverySignatureCounts() {
		XmlSec stranger = XmlSec.rsa();
		for (List<XmlSec> signers : List.of(List.of(stranger, stranger), List.of(stranger, SIGNER),
				List.of(SIGNER, stranger))) {
			Request request = begin();
			assertRefused(
					request.post(signers.get(1)
						.sign(signers.get(0).sign(request.unsigned(Vendor.OKTA, UNCHANGED), "Assertion"), "Response")),
					"not made by any certificate");
		}
	}

	@Test
	void failureAtTheIdentityProviderIsLoggedAsOneLine() {
		assertRefused(
				begin().answer(Vendor.ENTRA,
						edit("Success\"/>",
								"Requester\"/><samlp:StatusMessage>AADSTS75011\nforged</samlp:StatusMessage>")),
				"provider_error", "The status is Requester, expected Success. AADSTS75011");
		assertThat(this.log.getAll().lines()).noneMatch((line) -> line.startsWith("forged"));
		assertRefused(begin().answer(Vendor.ENTRA, edit("Success\"/>",
				"Responder\"><samlp:StatusCode Value=\"urn:oasis:names:tc:SAML:2.0:status:AuthnFailed\"/></samlp:StatusCode>")),
				"access_denied", "Responder/AuthnFailed");
	}

	@Test
	void timesHaveTwoMinutesOfSkew() {
		Request inTime = begin();
		Request late = begin();
		String first = inTime.signed(Vendor.ENTRA, UNCHANGED);
		String second = late.signed(Vendor.ENTRA, UNCHANGED);
		this.app.clock().advance(Duration.ofSeconds(419));
		assertSignedIn(inTime.post(first));
		this.app.clock().advance(Duration.ofSeconds(1));
		assertRefused(late.post(second), "Check the clocks");
		assertSignedIn(begin().answer(Vendor.ENTRA,
				(xml) -> xml.replace("{now}", this.app.clock().instant().plusSeconds(120).toString())));
	}

	@Test
	void responseWorksOnceAndOnlyInItsBrowser() {
		Request request = begin();
		String response = request.signed(Vendor.ENTRA, UNCHANGED);
		assertRefused(begin().post(response), "InResponseTo is " + request.id);
		assertRefused(request.postFrom(this.app.visitor(), response).submit(), "flow_missing",
				"did not send the cookie");
		Visitor copy = request.redirect.visitor().copy();
		assertSignedIn(request.post(response));
		this.app.clock().advance(Duration.ofMinutes(2));
		assertRefused(request.postFrom(copy, response), "has been used before");
	}

	@Test
	void responseForAnotherConnectionOfTheSameIdentityProvider() {
		this.connections.save(
				Connection.withId("globex").domains(List.of("globex.example")).samlMetadata(metadata(SIGNER)).build());
		Request request = begin();
		assertRefused(
				request.post(SIGNER.sign(Vendor.ENTRA.unsigned(this.connections.urls("globex"), request.id,
						this.app.clock().instant(), UNCHANGED), "Assertion")),
				"audience is " + this.connections.urls("globex").metadata());
		Request encrypted = begin();
		assertRefused(
				encrypted.post(Vendor.GOOGLE.sign(encrypted.unsigned(Vendor.GOOGLE, UNCHANGED), SIGNER,
						(xml) -> XmlSec.encrypt(xml, ourCertificate("globex"), XmlSec.CBC, XmlSec.OAEP))),
				"could not be decrypted");
	}

	@Test
	void encryptionIsNoSignature() {
		Request request = begin();
		assertRefused(request.post(encrypted(XmlSec.GCM).apply(request.unsigned(Vendor.ENTRA, edit(SIGNATURE, "")))),
				"Neither the response nor");
	}

	@Test
	void cbcNeedsASignedResponseAndKeyTransportNeedsOaep() {
		Request cbc = begin();
		assertRefused(cbc.post(encrypted(XmlSec.CBC).apply(cbc.signed(Vendor.ENTRA, UNCHANGED))),
				"AES-CBC in a signed response");
		Request weak = begin();
		assertRefused(weak.post(XmlSec.encrypt(weak.signed(Vendor.ENTRA, UNCHANGED), ourCertificate("acme"), XmlSec.GCM,
				"http://www.w3.org/2001/04/xmlenc#rsa-1_5")), "expected RSA-OAEP");
	}

	@Test
	void decryptedAssertionIsHeldToTheSameRules() {
		Request request = begin();
		assertRefused(
				request
					.post(encrypted(XmlSec.GCM).apply(request.signed(Vendor.ENTRA, UNCHANGED).replace("Ada@", "ceo@"))),
				"was changed after");
		Request nested = begin();
		assertRefused(
				nested.post(encrypted(XmlSec.GCM).apply(nested.signed(Vendor.ENTRA,
						edit("</Conditions>", "$0<Advice><EncryptedAssertion/></Advice>")))),
				"contains another assertion");
	}

	@ParameterizedTest(name = "{2}")
	@CsvSource(delimiter = '|',
			textBlock = """
					(.*)<xenc:CipherValue>.*</xenc:CipherValue> | $1<xenc:CipherReference URI="{server}"/> | has a CipherReference
					</ds:KeyInfo>                          | <ds:RetrievalMethod URI="{server}"/>$0 | external RetrievalMethod
					<xenc:EncryptedKey>.*</xenc:EncryptedKey> | $0$0                       | exactly one EncryptedKey
					<xenc:EncryptedKey>                    | $0<x><xenc:EncryptionMethod Algorithm="http://www.w3.org/2001/04/xmlenc#rsa-1_5"/></x> | must come first
					<xenc:CipherValue>....                 | <xenc:CipherValue>AAAA         | could not be decrypted
					(.*)<xenc:CipherValue>....             | $1<xenc:CipherValue>AAAA       | could not be decrypted
					(.*)<xenc:CipherValue>.*</xenc:CipherValue> | $1<xenc:CipherValue/>     | could not be decrypted
					""")
	void tamperedEncryption(String regex, String replacement, String cause) {
		try (DocumentServer server = new DocumentServer()) {
			Request request = begin();
			String response = encrypted(XmlSec.GCM).apply(request.signed(Vendor.ENTRA, UNCHANGED));
			assertRefused(
					request.post(edit(regex, replacement.replace("{server}", server.url("/secret"))).apply(response)),
					cause);
			assertThat(server.asked).isEmpty();
		}
	}

	@Test
	void oversizedOrDeepResponse() {
		assertRefused(begin().post("<a>" + "x".repeat(200_000) + "</a>"), "request_too_large", "262144 bytes");
		assertRefused(begin().post("<a>".repeat(4_000) + "</a>".repeat(4_000)), "maxElementDepth");
		assertRefused(begin().post("<a>" + "<a/>".repeat(40_000) + "</a>"), "more than 10000 tags");
		assertThat(this.app.visitor().post("/auth/org-acme/authorize", "x", "x".repeat(70_000)).error())
			.isEqualTo("request_too_large");
	}

	/**
	 * Each would canonicalise to many megabytes, the last two under a genuine signature.
	 */
	@Test
	void responseThatGrowsInCanonicalForm() {
		String siblings = "<a/>".repeat(9_000);
		Map<UnaryOperator<String>, String> causes = Map.of(edit("<ds:DigestValue>", "$0" + "<a/>".repeat(100)),
				"SignedInfo has too many elements",
				edit("</Conditions>", "$0<x:y xmlns:x='a:b' xmlns='a:" + "\"".repeat(190) + "'>" + siblings + "</x:y>"),
				"is not a URI",
				edit("</Conditions>", "$0<x:y xmlns:x='a:b' xmlns='a:" + "b".repeat(190) + "'>" + siblings + "</x:y>"),
				"response has too many elements");
		causes.forEach((edit, cause) -> {
			Request plain = begin();
			assertRefused(plain.post(edit.apply(plain.signed(Vendor.ENTRA, UNCHANGED))), cause);
			Request hidden = begin();
			assertRefused(hidden.post(encrypted(XmlSec.GCM).apply(edit.apply(hidden.signed(Vendor.ENTRA, UNCHANGED)))),
					cause);
		});
	}

	@Test
	void responseThatIsNotPostedBase64() {
		Request request = begin();
		String relayState = request.query.get("RelayState");
		assertRefused(request.redirect.visitor()
			.copy()
			.post(this.urls.callback(), "SAMLResponse", "%%%", "RelayState", relayState), "not Base64");
		assertRefused(
				request.redirect.visitor().get(this.urls.callback() + "?SAMLResponse=AAAA&RelayState=" + relayState),
				"HTTP-POST binding");
	}

}
