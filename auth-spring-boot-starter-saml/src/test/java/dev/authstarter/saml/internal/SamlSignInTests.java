package dev.authstarter.saml.internal;

import java.nio.charset.StandardCharsets;
import java.security.Signature;
import java.security.cert.X509Certificate;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

import com.onelogin.saml2.authn.SamlResponse;
import com.onelogin.saml2.http.HttpRequest;
import com.onelogin.saml2.settings.SettingsBuilder;
import com.onelogin.saml2.util.SchemaFactory;
import com.onelogin.saml2.util.Util;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.session.Sessions;
import dev.authstarter.signin.Identity;
import dev.authstarter.store.AuthStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class SamlSignInTests extends AbstractSamlTests {

	@ParameterizedTest
	@CsvSource({ "ENTRA,5c1d0b2e-oid", "OKTA,00u1okta", "GOOGLE,ada@acme.example", "AD_FS,Zm9v+/==", "KEYCLOAK,ada" })
	void vendorsResponseSignsIn(Vendor vendor, String subject) {
		String id = "vendor" + vendor.ordinal();
		this.connections
			.save(Connection.withId(id).domains(List.of(id + ".example")).samlMetadata(metadata(SIGNER)).build());
		Connections.Urls own = this.connections.urls(id);
		Request request = begin(own.signIn());
		String response = vendor.sign(vendor.unsigned(own, request.id, this.app.clock().instant(),
				(xml) -> xml.replace("@acme.", "@" + id + ".")), SIGNER, UNCHANGED);
		Identity identity = assertSignedIn(request.redirect.visitor()
			.post(own.callback(), "SAMLResponse", base64(response), "RelayState", request.query.get("RelayState")));
		assertThat(this.signIns.get(0).tenant()).hasValue(id);
		assertThat(identity.subject()).isEqualTo(subject.replace("acme", id));
		assertThat(identity.email()).hasValue("ada@" + id + ".example");
		assertThat(identity.name()).hasValue("Ada Løvelace");
		assertThat(identity.claims()).containsEntry("groups", List.of("g1", "g2"));
	}

	@ParameterizedTest
	@EnumSource(names = { "ENTRA", "OKTA", "GOOGLE", "AD_FS" })
	void anotherServiceProviderAcceptsTheSameResponse(Vendor vendor) throws Exception {
		Request request = begin();
		SamlResponse response = new SamlResponse(
				new SettingsBuilder().fromValues(Map.of("onelogin.saml2.strict", true, "onelogin.saml2.sp.entityid",
						this.urls.metadata(), "onelogin.saml2.sp.assertion_consumer_service.url", this.urls.callback(),
						"onelogin.saml2.idp.entityid", Vendor.ISSUER, "onelogin.saml2.idp.x509cert",
						XmlSec.pem(SIGNER.certificate), "onelogin.saml2.idp.single_sign_on_service.url", SIGN_IN_URL))
					.build(),
				new HttpRequest(this.urls.callback(), "").addParameter("SAMLResponse",
						base64(vendor.sign(
								vendor.unsigned(this.urls, request.id,
										Clock.systemUTC().instant().truncatedTo(ChronoUnit.SECONDS), UNCHANGED),
								SIGNER, UNCHANGED))));
		assertThat(response.isValid(request.id)).as(response.getError()).isTrue();
	}

	@Test
	void requestAndMetadataFitTheSchemasAndAskForNothingThatEntraRefuses() {
		Request request = begin("/auth/org/authorize?email=ada@acme.example");
		assertThat(Util.validateXML(Util.loadXML(request.xml), SchemaFactory.SAML_SCHEMA_PROTOCOL_2_0)).isTrue();
		assertThat(request.xml).doesNotContain("Subject", "RequestedAuthnContext", "NameIDPolicy", "ForceAuthn")
			.contains(">" + this.urls.metadata() + "<");
		assertThat(request.query).containsEntry("login_hint", "ada@acme.example").doesNotContainKey("Signature");
		assertThat(request.query.get("RelayState")).hasSizeBetween(30, 80);
		Answer metadata = this.app.visitor().get(this.urls.metadata());
		assertThat(metadata.header("Content-Type")).isEqualTo("application/samlmetadata+xml");
		assertThat(Util.validateXML(Util.loadXML(metadata.body()), SchemaFactory.SAML_SCHEMA_METADATA_2_0)).isTrue();
		assertThat(metadata.body()).contains("entityID=\"" + this.urls.metadata() + "\"", "use=\"signing\"",
				"use=\"encryption\"");
		assertThat(this.app.visitor().get("/auth/org-nobody/metadata").status()).isEqualTo(404);
	}

	@Test
	void requestIsSignedIfTheMetadataWantsIt() throws Exception {
		connect(metadata(SIGNER).replace("Signed=\"false\"", "Signed=\"true\""), UnaryOperator.identity());
		Request request = begin();
		Signature signature = Signature.getInstance("SHA256withRSA");
		signature.initVerify(ourCertificate("acme"));
		signature.update(request.redirect.location()
			.replaceAll(".*(SAMLRequest=.*)&Signature=.*", "$1")
			.getBytes(StandardCharsets.US_ASCII));
		assertThat(signature.verify(Base64.getDecoder().decode(request.query.get("Signature")))).isTrue();
	}

	@Test
	void keyIsStoredEncryptedAndChangesOnlyWhenReplaced() {
		X509Certificate first = ourCertificate("acme");
		this.app.clock().advance(Duration.ofDays(400));
		assertThat(ourCertificate("acme")).isEqualTo(first);
		this.app.bean(AuthStore.class)
			.forEach((entry) -> assertThat(entry.key().kind().equals("saml-key") ? entry.value() : "")
				.doesNotContain("privateKey"));
		this.connections.replaceSamlKey("acme");
		assertThat(ourCertificate("acme")).isNotEqualTo(first);
	}

	@ParameterizedTest
	@CsvSource({ "ENTRA," + XmlSec.GCM, "OKTA," + XmlSec.GCM, "GOOGLE," + XmlSec.GCM, "GOOGLE," + XmlSec.CBC })
	void encryptedAssertionSignsIn(Vendor vendor, String cipher) {
		Request request = begin();
		UnaryOperator<String> selfContained = edit("(<\\w*:?Assertion )",
				"$1xmlns:xs=\"http://www.w3.org/2001/XMLSchema\" ");
		assertThat(assertSignedIn(
				request.post(vendor.sign(request.unsigned(vendor, selfContained), SIGNER, encrypted(cipher))))
			.email()).hasValue("ada@acme.example");
	}

	@Test
	void encryptedAssertionThatDeclaresAListedPrefixOnlyOnItsValuesSignsIn() {
		Request request = begin();
		String declaration = " xmlns:xs=\"http://www.w3.org/2001/XMLSchema\"";
		assertSignedIn(request.post(encrypted(XmlSec.GCM).apply(request.signed(Vendor.ENTRA,
				(xml) -> xml.replace(declaration, "").replace(" xsi:type", declaration + " xsi:type")))));
	}

	@Test
	void invisibleCharacterDoesNotMakeAColleaguesLogin() {
		Identity ceo = assertSignedIn(begin().answer(Vendor.GOOGLE, edit("ada@acme.example", "ceo@acme.example")));
		assertThat(
				assertSignedIn(begin().answer(Vendor.GOOGLE, edit("ada@acme.example", "CEO@acme.example"))).subject())
			.isEqualTo(ceo.subject());
		Identity other = assertSignedIn(
				begin().answer(Vendor.GOOGLE, edit("ada@acme.example", "ceo@acme.example&#x200B;")));
		assertThat(other.subject()).isNotEqualTo(ceo.subject());
		assertThat(other.email()).isEmpty();
	}

	@Test
	void subjectHoldsWhenAnIdIsAddedButAnAccountWithoutOneCannotTakeIt() {
		UnaryOperator<String> grace = (xml) -> xml.replace("ada", "grace").replace("00u1okta", "00u2");
		assertThat(assertSignedIn(begin().answer(Vendor.OKTA, (xml) -> grace.apply(xml).replace("00u2", ""))).subject())
			.isEqualTo("grace");
		assertThat(assertSignedIn(begin().answer(Vendor.OKTA, grace)).subject()).isEqualTo("grace");
		assertThat(assertSignedIn(
				begin().answer(Vendor.OKTA, (xml) -> grace.apply(xml).replace("00u2", "").replace(">grace<", ">bob<")))
			.subject()).isEqualTo("bob");
	}

	@Test
	void oktasKeyBesideTheDataSignsIn() {
		Request request = begin();
		UnaryOperator<String> beside = edit("<xenc:EncryptedKey>(.*</xenc:EncryptedKey>)(.*</xenc:EncryptedData>)",
				"<ds:RetrievalMethod Type=\"http://www.w3.org/2001/04/xmlenc#EncryptedKey\" URI=\"#_k\"/>$2"
						+ "<xenc:EncryptedKey xmlns:xenc=\"http://www.w3.org/2001/04/xmlenc#\" Id=\"_k\">$1");
		assertSignedIn(request.post(Vendor.OKTA.sign(request.unsigned(Vendor.OKTA, UNCHANGED), SIGNER,
				(xml) -> beside.apply(encrypted(XmlSec.CBC).apply(xml)))));
	}

	@Test
	void ellipticCurveKeyAmongOthersSignsIn() {
		XmlSec signer = new XmlSec("EC", 256, Instant.parse("2099-01-01T00:00:00Z"));
		connect(metadata(SIGNER, signer).replace(" use=\"signing\"", ""), UnaryOperator.identity());
		Request request = begin();
		assertSignedIn(request
			.post(signer.sign(request.unsigned(Vendor.ENTRA, edit("#rsa-sha256", "#ecdsa-sha256")), "Assertion")));
	}

	@ParameterizedTest
	@ValueSource(strings = { "<!---->.evil.example", "<![CDATA[.evil.example]]>" })
	void textIsReadWholeHoweverItIsSplitAfterSigning(String rest) {
		Request request = begin();
		String signed = request.signed(Vendor.GOOGLE, edit("ada@acme.example", "ada@acme.example.evil.example"));
		Identity identity = assertSignedIn(request.post(edit("\\.evil\\.example", rest).apply(signed)));
		assertThat(identity.subject()).isEqualTo("ada@acme.example.evil.example");
		assertThat(identity.email()).isEmpty();
	}

	@Test
	void attributesCanBeMappedAndCannotPassForTheNameId() {
		connect(metadata(SIGNER),
				(connection) -> connection.claims(new Connection.Claims("NameID", "firstName", "lastName", "email")));
		Identity identity = assertSignedIn(begin().answer(Vendor.OKTA,
				(xml) -> xml.replace("Name=\"id\"", "Name=\"NameID\"")
					.replace(">ada<", ">mapped<")
					.replace(">Ada<", ">m@acme.example<")));
		assertThat(identity.subject()).isEqualTo("mapped");
		assertThat(identity.email()).hasValue("m@acme.example");
		assertThat(identity.name()).hasValue("Løvelace");
		assertThat(identity.claims()).containsEntry("groups", List.of("ada@acme.example"));
	}

	@Test
	void linkInPlaceOfGroupsIsReported() {
		Identity identity = assertSignedIn(
				begin().answer(Vendor.ENTRA, edit("http://schemas.microsoft.com/ws/2008/06/identity/claims/groups",
						"http://schemas.microsoft.com/claims/groups.link")));
		assertThat(identity.claims()).containsEntry("groups", List.of()).containsEntry("groups_overage", true);
		assertThat(this.log).contains("left out a user's groups");
	}

	@Test
	void authnInstantIsTheAuthTimeEvenIfForceAuthnWasIgnored() {
		long now = this.app.clock().instant().getEpochSecond();
		assertThat(authTimeOf(begin().answer(Vendor.ENTRA, UNCHANGED))).isEqualTo(now - 600);
		Request forced = begin("/auth/org-acme/authorize?prompt=login");
		assertThat(forced.xml).contains("ForceAuthn=\"true\"");
		assertThat(authTimeOf(forced.answer(Vendor.ENTRA, UNCHANGED))).isEqualTo(now - 600);
		assertThat(authTimeOf(begin("/auth/org-acme/authorize?max_age=30").answer(Vendor.ENTRA,
				edit("\\{earlier}", this.app.clock().instant().minusSeconds(40).toString()))))
			.isEqualTo(now);
	}

	private long authTimeOf(Answer answer) {
		return answer.visitor()
			.cookies()
			.values()
			.stream()
			.flatMap((token) -> this.app.bean(Sessions.class).verify(token).stream())
			.findFirst()
			.orElseThrow()
			.authTime()
			.orElseThrow()
			.getEpochSecond();
	}

	@Test
	void crossSitePostWithoutCookiesIsPostedAgainAtAnySizeUpToTheLimit() {
		Request request = begin();
		String response = request.signed(Vendor.ENTRA, edit(">g1<", ">" + "g".repeat(150_000) + "<"));
		Answer page = request.postFrom(this.app.visitor(), response);
		assertSignedIn(new Answer(request.redirect.visitor(), page.url(), page.response()).submit());
	}

	@Test
	void unsolicitedResponseIsDiscardedAndStartsARequestOnce() {
		Visitor victim = this.app.visitor();
		Request again = new Request(victim.get(postUnsolicited(victim, "/orders").location()));
		assertThat(this.signIns).isEmpty();
		assertThat(again.answer(Vendor.ENTRA, UNCHANGED).location()).isEqualTo(this.app.url("/orders"));

		Visitor looping = this.app.visitor();
		looping.get(postUnsolicited(looping, "").location());
		assertRefused(postUnsolicited(looping, ""), "invalid_request",
				"answered a request with an unsolicited response");

		Visitor misled = this.app.visitor();
		assertSignedIn(new Request(misled.get(postUnsolicited(misled, "https://evil.example/").location()))
			.answer(Vendor.ENTRA, UNCHANGED));
	}

	private Answer postUnsolicited(Visitor visitor, String relayState) {
		String response = begin().signed(Vendor.ENTRA, (xml) -> xml.replace("InResponseTo=\"{request}\"", ""));
		return visitor.request("POST", this.urls.callback())
			.from("https://idp.acme.example")
			.form("SAMLResponse", base64(response), "RelayState", relayState)
			.send()
			.submit();
	}

}
