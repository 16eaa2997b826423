package dev.authstarter.provider.springsecurity.internal;

import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.LogText;

import org.springframework.ldap.support.LdapEncoder;
import org.springframework.util.StringUtils;

/**
 * The permanent ids of a directory's entries. One that the server generates is a UUID in
 * lower case, and that of any other attribute is {@code attribute=value}.
 * <p>
 * An entry with no id, or with two, cannot sign in. A fallback or an order of preference
 * would change the subject, and so drop the user's MFA factors, whenever the directory
 * showed one attribute more or less.
 *
 * @param setting the property that chooses the attribute
 */
record LdapIds(List<String> attributes, String setting) {

	static final String ACTIVE_DIRECTORY = "objectGUID";

	/** RFC 4530, Active Directory, 389 Directory Server, eDirectory and FreeIPA. */
	static final List<String> GENERATED = List.of("entryUUID", ACTIVE_DIRECTORY, "nsUniqueId", "GUID", "ipaUniqueID");

	/** JNDI decodes these as text unless it is told otherwise, which loses bytes. */
	static final List<String> BINARY = List.of(ACTIVE_DIRECTORY, "GUID");

	private static final Pattern UUID_FORM = Pattern.compile("[0-9a-f]{8}(-[0-9a-f]{4}){3}-[0-9a-f]{12}");

	private static final int LENGTH = 16;

	/** The defaults apply unless the provider's settings name an attribute. */
	static LdapIds of(UserStoreBeans beans, List<String> defaults) {
		String setting = beans.entry().property("ldap-id-attribute");
		String value = beans.properties().ldapIdAttribute();
		if (!StringUtils.hasText(value)) {
			return new LdapIds(defaults, setting);
		}
		String name = value.strip();
		Settings.require(name.matches("[A-Za-z][A-Za-z0-9-]*"),
				"%s is '%s', which is not the name of an LDAP attribute.".formatted(setting, name),
				"Name an attribute that is unique and never changes, such as entryUUID.");
		String attribute = GENERATED.stream()
			.filter(name::equalsIgnoreCase)
			.findFirst()
			.orElse(name.toLowerCase(Locale.ROOT));
		return new LdapIds(List.of(attribute), setting);
	}

	/** Whether no other directory can have the same id. */
	boolean areGenerated() {
		return GENERATED.containsAll(this.attributes);
	}

	boolean isId(String text) {
		return areGenerated() ? UUID_FORM.matcher(text).matches() : text.startsWith(prefix());
	}

	private String prefix() {
		return this.attributes.get(0) + "=";
	}

	boolean areShownBy(LdapEntry entry) {
		return !idsOf(entry).isEmpty();
	}

	String require(LdapEntry entry) {
		Map<String, String> ids = idsOf(entry);
		Set<String> distinct = Set.copyOf(ids.values());
		if (distinct.isEmpty()) {
			throw UserStoreFailures.misconfigured(("The LDAP entry '%s' shows no id in %s. Allow it to be read, "
					+ "or set %s to a text attribute with one value that is unique and never changes")
				.formatted(LogText.of(entry.dn()), String.join(", ", this.attributes), this.setting));
		}
		if (distinct.size() > 1) {
			throw UserStoreFailures.misconfigured(("The LDAP entry '%s' has several ids: %s. Set %s to one of these "
					+ "attributes. If users have signed in before, choose the one that their subjects have")
				.formatted(LogText.of(entry.dn()), ids, this.setting));
		}
		return distinct.iterator().next();
	}

	private Map<String, String> idsOf(LdapEntry entry) {
		Map<String, String> ids = new LinkedHashMap<>();
		for (String attribute : this.attributes) {
			List<Object> values = entry.values(attribute);
			if (values.size() == 1) {
				decode(attribute, values.get(0)).ifPresent((id) -> ids.put(attribute, id));
			}
		}
		return ids;
	}

	private Optional<String> decode(String attribute, Object value) {
		if (value instanceof byte[] bytes) {
			return (areGenerated() && bytes.length == LENGTH) ? Optional.of(toUuid(inOrder(attribute, bytes)))
					: Optional.empty();
		}
		String text = value.toString();
		if (!areGenerated()) {
			// Binary values that were decoded as text are no longer unique.
			return (UserNames.isPlausible(text) && text.indexOf('\uFFFD') < 0) ? Optional.of(prefix() + text)
					: Optional.empty();
		}
		String hex = text.replace("-", "");
		return hex.matches("\\p{XDigit}{32}") ? Optional.of(toUuid(HexFormat.of().parseHex(hex))) : Optional.empty();
	}

	private static String toUuid(byte[] bytes) {
		ByteBuffer buffer = ByteBuffer.wrap(bytes);
		return new UUID(buffer.getLong(), buffer.getLong()).toString();
	}

	/** A Windows GUID has its first three fields in little-endian order. */
	private static byte[] inOrder(String attribute, byte[] bytes) {
		byte[] result = Arrays.copyOf(bytes, LENGTH);
		if (attribute.equals(ACTIVE_DIRECTORY)) {
			int[] from = { 3, 2, 1, 0, 5, 4, 7, 6 };
			for (int i = 0; i < from.length; i++) {
				result[i] = bytes[from[i]];
			}
		}
		return result;
	}

	/** The search filter for the entry with an id. */
	String filterFor(String id) {
		return anyOf(this.attributes.stream().map((attribute) -> attribute + "=" + encode(attribute, id)));
	}

	private String encode(String attribute, String id) {
		if (!areGenerated()) {
			return LdapEncoder.filterEncode(id.substring(prefix().length()));
		}
		String hex = id.replace("-", "");
		if (BINARY.contains(attribute)) {
			return HexFormat.of().withPrefix("\\").formatHex(inOrder(attribute, HexFormat.of().parseHex(hex)));
		}
		return attribute.equals("nsUniqueId") ? hex.replaceAll("(.{8})(?=.)", "$1-") : id;
	}

	/** The search filter for entries that meet one of the conditions. */
	static String anyOf(Stream<String> conditions) {
		return conditions.collect(Collectors.joining(")(", "(|(", "))"));
	}

}
