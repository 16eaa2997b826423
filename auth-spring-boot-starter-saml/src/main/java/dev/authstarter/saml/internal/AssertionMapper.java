package dev.authstarter.saml.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.FederatedUser;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.Address;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

import org.springframework.util.StringUtils;

/** Reads the user from a validated assertion, under the names that vendors use. */
record AssertionMapper(Connection.Claims overrides, String issuer) {

	private static final String NAME_ID = "NameID";

	private static final String CLAIMS = "http://schemas.xmlsoap.org/ws/2005/05/identity/claims/";

	private static final String ENTRA = "http://schemas.microsoft.com/identity/claims/";

	private static final String WINDOWS = "http://schemas.microsoft.com/ws/2008/06/identity/claims/";

	private static final String FORMAT = "urn:oasis:names:tc:SAML:2.0:nameid-format:";

	private static final List<String> IDS = List.of(ENTRA + "objectidentifier",
			"urn:oasis:names:tc:SAML:attribute:subject-id", "urn:oasis:names:tc:SAML:attribute:pairwise-id",
			WINDOWS + "primarysid", "id");

	private static final List<String> EMAILS = List.of(CLAIMS + "emailaddress", "urn:oid:0.9.2342.19200300.100.1.3",
			"urn:oid:1.2.840.113549.1.9.1", "email", "mail");

	private static final List<String> USER_NAMES = List.of(CLAIMS + "upn", CLAIMS + "name");

	private static final List<String> NAMES = List.of(ENTRA + "displayname", "urn:oid:2.16.840.1.113730.3.1.241",
			"displayName");

	private static final List<String> GIVEN_NAMES = List.of(CLAIMS + "givenname", "urn:oid:2.5.4.42", "firstName",
			"givenName");

	private static final List<String> FAMILY_NAMES = List.of(CLAIMS + "surname", "urn:oid:2.5.4.4", "lastName", "sn");

	private static final List<String> GROUPS = List.of("groups", WINDOWS + "groups",
			"http://schemas.xmlsoap.org/claims/Group", "memberOf", "urn:oid:1.3.6.1.4.1.5923.1.5.1.1", "Role");

	/** Entra ID sends it in place of more than 150 groups. */
	private static final String GROUPS_LINK = "http://schemas.microsoft.com/claims/groups.link";

	FederatedUser map(Element assertion, @Nullable Instant authTime) {
		Map<String, List<String>> attributes = attributesOf(assertion);
		// An attribute must not pass for the NameID.
		attributes.remove(NAME_ID);
		Optional<Element> nameId = Xml.optional(Xml.required(assertion, Xml.ASSERTION, "Subject"), Xml.ASSERTION,
				NAME_ID);
		String format = nameId.map((element) -> Xml.attribute(element, "Format")).orElse("");
		nameId.map(Xml::text)
			.filter((text) -> StringUtils.hasText(text) && !format.equals(FORMAT + "transient"))
			.ifPresent((text) -> attributes.put(NAME_ID, List.of(text)));
		String idName = idName(attributes);
		Optional<String> userName = first(attributes, concat(List.of(NAME_ID), USER_NAMES), AssertionMapper::isAddress);
		Optional<String> email = first(attributes, orOverride(this.overrides.email(), EMAILS),
				AssertionMapper::isAddress)
			.or(() -> (this.overrides.email() == null) ? userName : Optional.empty());
		Optional<String> groups = orOverride(this.overrides.groups(), GROUPS).stream()
			.filter(attributes::containsKey)
			.findFirst();
		Identity identity = Identity.withSubject(attributes.getOrDefault(idName, List.of()).get(0))
			.provenEmail(email.orElse(null))
			.name(name(attributes))
			.claims(claims(attributes, groups.orElse("")))
			.build();

		return new FederatedUser(identity, this.issuer + " " + Objects.toString(this.overrides.subject(), ""),
				kindOf(idName, format), userName.orElse(null),
				groups.map(attributes::get).orElse(attributes.containsKey(GROUPS_LINK) ? null : List.of()), authTime,
				List.of());
	}

	/** Merges repeated attributes, and leaves out those without a value. */
	private static Map<String, List<String>> attributesOf(Element assertion) {
		Map<String, List<String>> attributes = new LinkedHashMap<>();
		for (Element statement : Xml.children(assertion, Xml.ASSERTION, "AttributeStatement")) {
			SamlException.require(Xml.children(statement, Xml.ASSERTION, "EncryptedAttribute").isEmpty(),
					"An attribute is encrypted. Encrypt the whole assertion instead");
			for (Element attribute : Xml.children(statement, Xml.ASSERTION, "Attribute")) {
				Xml.children(attribute, Xml.ASSERTION, "AttributeValue")
					.stream()
					.map(Xml::text)
					.filter(StringUtils::hasText)
					.forEach((value) -> attributes
						.computeIfAbsent(Xml.attribute(attribute, "Name"), (name) -> new ArrayList<>())
						.add(value));
			}
		}
		attributes.replaceAll((name, values) -> values.stream().distinct().toList());
		return attributes;
	}

	private String idName(Map<String, List<String>> attributes) {
		String override = this.overrides.subject();
		String name = orOverride(override, concat(IDS, List.of(NAME_ID))).stream()
			.filter(attributes::containsKey)
			.findFirst()
			.orElseThrow(() -> new SamlException(((override != null)
					? "The assertion has no value for %s, which claims.subject names".formatted(override)
					: "The NameID is missing, encrypted or transient. Send a persistent one, or name an attribute in claims.subject")
					+ ". The attributes are " + attributes.keySet()));
		SamlException.require(attributes.getOrDefault(name, List.of()).size() == 1,
				"The attribute %s identifies the user, but has several values".formatted(name));
		return name;
	}

	private static FederatedUser.IdKind kindOf(String idName, String nameIdFormat) {
		if (idName.equals(NAME_ID) && nameIdFormat.equals(FORMAT + "persistent")) {
			return FederatedUser.IdKind.PERSISTENT;
		}
		return IDS.contains(idName) ? FederatedUser.IdKind.OBJECT_ID : FederatedUser.IdKind.NAME;
	}

	private @Nullable String name(Map<String, List<String>> attributes) {
		return first(attributes, orOverride(this.overrides.name(), NAMES), StringUtils::hasText)
			.orElseGet(() -> Stream.of(GIVEN_NAMES, FAMILY_NAMES)
				.flatMap((names) -> first(attributes, names, StringUtils::hasText).stream())
				.collect(Collectors.joining(" ")));
	}

	/** The groups become a claim of their own, and are too long to store twice. */
	private static Map<String, Object> claims(Map<String, List<String>> attributes, String groups) {
		Map<String, Object> claims = new LinkedHashMap<>();
		attributes.forEach((name, values) -> claims.put(name, (values.size() == 1) ? values.get(0) : values));
		claims.remove(groups);
		return claims;
	}

	private static Optional<String> first(Map<String, List<String>> attributes, List<String> names,
			Predicate<String> filter) {
		return names.stream()
			.flatMap((name) -> attributes.getOrDefault(name, List.of()).stream())
			.filter(filter)
			.findFirst();
	}

	private static boolean isAddress(String text) {
		return Address.email(text).isPresent();
	}

	private static List<String> orOverride(@Nullable String override, List<String> defaults) {
		return (override != null) ? List.of(override) : defaults;
	}

	private static List<String> concat(List<String> first, List<String> second) {
		return Stream.concat(first.stream(), second.stream()).toList();
	}

}
