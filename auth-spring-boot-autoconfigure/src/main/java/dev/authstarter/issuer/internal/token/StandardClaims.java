package dev.authstarter.issuer.internal.token;

import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.authstarter.internal.Json;
import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

import org.springframework.util.StringUtils;

/** Picks OpenID's standard claims (Core §5.1) out of a record, by scope (§5.4). */
public final class StandardClaims {

	/** {@code groups} is no standard, but it is what clients ask for to assign roles. */
	private static final Map<String, List<String>> BY_SCOPE = Map.of("profile",
			List.of("name", "family_name", "given_name", "middle_name", "nickname", "preferred_username", "profile",
					"picture", "website", "gender", "birthdate", "zoneinfo", "locale", "updated_at"),
			"email", List.of("email"), "phone", List.of("phone_number"), "address", List.of("address"), "groups",
			List.of("groups"));

	private static final List<String> ADDRESS = List.of("formatted", "street_address", "locality", "region",
			"postal_code", "country");

	private static final Pattern UNDERSCORE = Pattern.compile("_([a-z])");

	private static final Set<String> BASIC = Set.of("name", "picture", "email", "email_verified");

	private final JsonNode record;

	private final Optional<StoredIdentity> identity;

	/**
	 * @param record the session's record as JSON
	 * @param identity what the sign-in proved, if that was kept
	 */
	public StandardClaims(String record, Optional<StoredIdentity> identity) {
		this.record = Json.tree(record);
		this.identity = identity;
	}

	public static List<String> names() {
		return Stream
			.concat(Stream.of("sub", "email_verified", "phone_number_verified"),
					BY_SCOPE.values().stream().flatMap(List::stream))
			.sorted()
			.toList();
	}

	/** Whether a client with these scopes expects to be told {@code email_verified}. */
	public static boolean areRequestedBy(List<String> scopes) {
		return scopes.contains("openid") || scopes.contains("email");
	}

	/** Those that the scopes ask for. */
	public Map<String, Object> all(List<String> scopes) {
		Map<String, Object> claims = new LinkedHashMap<>();
		for (String scope : scopes) {
			for (String name : BY_SCOPE.getOrDefault(scope, List.of())) {
				value(name, component(this.record, name)).ifPresent((value) -> claims.put(name, value));
			}
		}
		addVerified("email", StoredIdentity::email, claims);
		addVerified("phone_number", StoredIdentity::phone, claims);
		return claims;
	}

	/** The name, picture and email address, as far as the scopes ask for them. */
	public Map<String, Object> basic(List<String> scopes) {
		Map<String, Object> claims = all(scopes);
		claims.keySet().retainAll(BASIC);
		return claims;
	}

	/**
	 * The record decides if it has such a component. Otherwise the address must be the
	 * one that the sign-in proved. False is stated, since proxies take a missing claim
	 * for true.
	 */
	private void addVerified(String name, Function<StoredIdentity, @Nullable String> proven,
			Map<String, Object> claims) {
		if (claims.get(name) instanceof String address) {
			JsonNode stated = component(this.record, name + "_verified");
			claims.put(name + "_verified", stated.isBoolean() ? stated.booleanValue()
					: this.identity.map(proven).filter(address::equalsIgnoreCase).isPresent());
		}
	}

	private static JsonNode component(JsonNode record, String name) {
		return record.hasNonNull(name) ? record.path(name)
				: record.path(UNDERSCORE.matcher(name).replaceAll((next) -> next.group(1).toUpperCase(Locale.ROOT)));
	}

	/**
	 * Empty unless the component can have the claim's type, since clients fail on any
	 * other.
	 */
	private static Optional<?> value(String name, JsonNode component) {
		return switch (name) {
			case "updated_at" -> seconds(component);
			case "address" -> address(component);
			case "groups" -> Optional.of(component)
				.filter(JsonNode::isArray)
				.map((groups) -> groups.valueStream().flatMap((group) -> text(group).stream()).toList());
			case "locale" -> text(component).map((tag) -> tag.replace('_', '-'));
			default -> text(component);
		};
	}

	private static Optional<String> text(JsonNode component) {
		return Optional.of(component)
			.filter(JsonNode::isString)
			.map(JsonNode::stringValue)
			.filter(StringUtils::hasText);
	}

	private static Optional<Long> seconds(JsonNode component) {
		try {
			return component.isNumber() ? Optional.of(component.numberValue().longValue())
					: text(component).map((time) -> ZonedDateTime.parse(time).toEpochSecond());
		}
		catch (DateTimeParseException ex) {
			return Optional.empty();
		}
	}

	private static Optional<Map<String, String>> address(JsonNode component) {
		Map<String, String> address = new LinkedHashMap<>();
		text(component).ifPresent((whole) -> address.put("formatted", whole));
		ADDRESS.forEach((part) -> text(component(component, part)).ifPresent((value) -> address.put(part, value)));
		return Optional.of(address).filter((parts) -> !parts.isEmpty());
	}

}
