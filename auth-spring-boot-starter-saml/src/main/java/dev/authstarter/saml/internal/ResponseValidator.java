package dev.authstarter.saml.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Set;

import dev.authstarter.enterprise.Connections;
import dev.authstarter.internal.LogText;
import org.w3c.dom.Element;

/**
 * Checks that a verified response is meant for this connection, this browser and this
 * moment (SAML Profiles §4.1.4.2 and §4.1.4.3).
 *
 * @param requestId the id of the request that this browser was sent off with
 */
record ResponseValidator(String issuer, Connections.Urls urls, String requestId, Instant now) {

	static final Duration CLOCK_SKEW = Duration.ofMinutes(2);

	/** Bounds how long an assertion's id must be remembered. */
	static final Duration MAX_AGE = Duration.ofHours(1);

	private static final String BEARER = "urn:oasis:names:tc:SAML:2.0:cm:bearer";

	private static final Set<String> KNOWN_CONDITIONS = Set.of("AudienceRestriction", "OneTimeUse", "ProxyRestriction");

	void validate(ResponseVerifier.VerifiedResponse verified) {
		Element assertion = verified.assertion();
		SamlException.requireEqual("The assertion's version", Xml.attribute(assertion, "Version"), "2.0");
		SamlException.require(!Xml.attribute(assertion, "ID").isEmpty(), "The assertion has no ID");
		SamlException.requireEqual("The issuer", Xml.text(Xml.required(assertion, Xml.ASSERTION, "Issuer")),
				this.issuer);
		checkConditions(Xml.required(assertion, Xml.ASSERTION, "Conditions"));
		checkResponse(verified.response(), verified.responseSigned());
		checkSubject(Xml.required(assertion, Xml.ASSERTION, "Subject"),
				verified.responseSigned() ? Xml.attribute(verified.response(), "InResponseTo") : "");
		checkStarted(assertion, "IssueInstant");
		Instant issuedAt = Xml.requiredTime(assertion, "IssueInstant");
		if (!this.now.minus(MAX_AGE).isBefore(issuedAt)) {
			throw wrongTime("IssueInstant", issuedAt, "within an hour of");
		}
		checkStatements(Xml.children(assertion, Xml.ASSERTION, "AuthnStatement"));
	}

	/** SAML Bindings §3.5.5.2: a signed response must name its destination. */
	private void checkResponse(Element response, boolean signed) {
		SamlException.requireEqual("The response's version", Xml.attribute(response, "Version"), "2.0");
		Xml.optional(response, Xml.ASSERTION, "Issuer")
			.ifPresent(
					(element) -> SamlException.requireEqual("The response's issuer", Xml.text(element), this.issuer));
		if (signed || response.hasAttributeNS(null, "Destination")) {
			SamlException.requireEqual("The Destination", Xml.attribute(response, "Destination"), this.urls.callback());
		}
		if (response.hasAttributeNS(null, "InResponseTo")) {
			SamlException.requireEqual("The response's InResponseTo", Xml.attribute(response, "InResponseTo"),
					this.requestId);
		}
	}

	/** SAML Core §2.5.1: every restriction must name this application. */
	private void checkConditions(Element conditions) {
		List<Element> restrictions = Xml.children(conditions, Xml.ASSERTION, "AudienceRestriction");
		if (restrictions.isEmpty()) {
			throw SamlException.mismatch("The audience", "", this.urls.metadata());
		}
		for (Element restriction : restrictions) {
			List<String> audiences = Xml.children(restriction, Xml.ASSERTION, "Audience")
				.stream()
				.map(Xml::text)
				.toList();
			if (!audiences.contains(this.urls.metadata())) {
				throw SamlException.mismatch("The audience", String.join(", ", audiences), this.urls.metadata());
			}
		}
		for (Element condition : Xml.children(conditions)) {
			SamlException.require(
					Xml.ASSERTION.equals(condition.getNamespaceURI())
							&& KNOWN_CONDITIONS.contains(condition.getLocalName()),
					"The assertion has the unsupported condition " + LogText.of(condition.getLocalName()));
		}
		checkStarted(conditions, "NotBefore");
		checkNotEnded(conditions, "NotOnOrAfter");
	}

	/** One bearer confirmation must pass all checks by itself. */
	private void checkSubject(Element subject, String signedInResponseTo) {
		SamlException failure = new SamlException("The assertion has no bearer SubjectConfirmation");
		for (Element confirmation : Xml.children(subject, Xml.ASSERTION, "SubjectConfirmation")) {
			if (Xml.attribute(confirmation, "Method").equals(BEARER)) {
				try {
					checkConfirmation(Xml.required(confirmation, Xml.ASSERTION, "SubjectConfirmationData"),
							signedInResponseTo);
					return;
				}
				catch (SamlException ex) {
					failure = ex;
				}
			}
		}
		throw failure;
	}

	private void checkConfirmation(Element data, String signedInResponseTo) {
		SamlException.requireEqual("The Recipient", Xml.attribute(data, "Recipient"), this.urls.callback());
		SamlException.requireEqual("The signed InResponseTo",
				data.hasAttributeNS(null, "InResponseTo") ? Xml.attribute(data, "InResponseTo") : signedInResponseTo,
				this.requestId);
		Xml.requiredTime(data, "NotOnOrAfter");
		checkStarted(data, "NotBefore");
		checkNotEnded(data, "NotOnOrAfter");
	}

	private void checkStatements(List<Element> statements) {
		SamlException.require(!statements.isEmpty(), "The assertion has no AuthnStatement");
		for (Element statement : statements) {
			Xml.requiredTime(statement, "AuthnInstant");
			checkStarted(statement, "AuthnInstant");
			checkNotEnded(statement, "SessionNotOnOrAfter");
		}
	}

	private void checkStarted(Element element, String name) {
		Xml.time(element, name).filter(this.now.plus(CLOCK_SKEW)::isBefore).ifPresent((time) -> {
			throw wrongTime(name, time, "before");
		});
	}

	private void checkNotEnded(Element element, String name) {
		Xml.time(element, name).filter((time) -> !this.now.minus(CLOCK_SKEW).isBefore(time)).ifPresent((time) -> {
			throw wrongTime(name, time, "after");
		});
	}

	private SamlException wrongTime(String name, Instant time, String relation) {
		return SamlException.mismatch(name, time.toString(),
				"a time %s %s. Check the clocks".formatted(relation, this.now));
	}

}
