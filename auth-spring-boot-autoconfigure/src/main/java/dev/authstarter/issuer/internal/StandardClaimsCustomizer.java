package dev.authstarter.issuer.internal;

import java.time.ZonedDateTime;
import java.time.format.DateTimeParseException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.authstarter.issuer.TokenContext;
import dev.authstarter.issuer.TokenCustomizer;
import dev.authstarter.signin.Identity;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/**
 * Takes the standard claims (OpenID Connect Core §5.1) from the session's record, by
 * scope (§5.4), for ID tokens and UserInfo.
 */
final class StandardClaimsCustomizer implements TokenCustomizer {

	/** {@code groups} is not standard, but many clients ask for it to assign roles. */
	private static final Map<String, List<String>> BY_SCOPE = Map.of("profile",
			List.of("name", "family_name", "given_name", "middle_name", "nickname", "preferred_username", "profile",
					"picture", "website", "gender", "birthdate", "zoneinfo", "locale", "updated_at"),
			"email", List.of("email"), "phone", List.of("phone_number"), "address", List.of("address"), "groups",
			List.of("groups"));

	/**
	 * All that third parties, and clients without {@code claims: scoped}, get by scope.
	 */
	private static final Set<String> BASIC = Set.of("name", "picture", "email", "email_verified");

	private static final List<String> ADDRESS_PARTS = List.of("formatted", "street_address", "locality", "region",
			"postal_code", "country");

	private static final Pattern UNDERSCORE = Pattern.compile("_([a-z])");

	private final ClientRegistry clients;

	StandardClaimsCustomizer(ClientRegistry clients) {
		this.clients = clients;
	}

	static List<String> claimNames() {
		return Stream
			.concat(Stream.of("sub", "email_verified", "phone_number_verified"),
					BY_SCOPE.values().stream().flatMap(List::stream))
			.sorted()
			.toList();
	}

	@Override
	public void customize(TokenContext context) {
		if (context.tokenType() == TokenContext.TokenType.ACCESS_TOKEN) {
			return;
		}
		boolean scoped = !context.isThirdParty()
				&& context.clientId().flatMap(this.clients::findListed).filter(Client::hasScopedClaims).isPresent();
		Map<String, @Nullable Object> record = context.properties();
		if (context.tokenType() == TokenContext.TokenType.USER_INFO && !scoped && !context.isThirdParty()) {
			addWholeRecord(record, context);
			return;
		}
		Map<String, Object> claims = claims(record, context.scopes(), context);
		if (!scoped) {
			claims.keySet().retainAll(BASIC);
		}
		claims.forEach(context::setClaim);
	}

	private static void addWholeRecord(Map<String, @Nullable Object> record, TokenContext context) {
		record.remove("sub");
		record.forEach(context::setClaim);
		// The record has the address whether or not the email scope was requested.
		if ((context.scopes().contains("openid") || context.scopes().contains("email"))
				&& claims(record, Set.of("email"), context).get("email_verified") instanceof Boolean verified) {
			context.setClaim("email_verified", verified);
		}
	}

	private static Map<String, Object> claims(Map<?, ?> record, Set<String> scopes, TokenContext context) {
		Map<String, Object> claims = new LinkedHashMap<>();
		for (String scope : scopes) {
			for (String name : BY_SCOPE.getOrDefault(scope, List.of())) {
				convert(name, component(record, name)).ifPresent((value) -> claims.put(name, value));
			}
		}
		addVerified("email", () -> context.identity().flatMap(Identity::email), record, claims);
		addVerified("phone_number", () -> context.identity().flatMap(Identity::phone), record, claims);
		return claims;
	}

	/**
	 * The record's own {@code _verified} component decides. Without one, the address must
	 * be the one that the sign-in verified. False is stated, because some proxies treat a
	 * missing claim as true.
	 */
	private static void addVerified(String name, Supplier<Optional<String>> verifiedAddress, Map<?, ?> record,
			Map<String, Object> claims) {
		if (claims.get(name) instanceof String address) {
			claims.put(name + "_verified", (component(record, name + "_verified") instanceof Boolean stated) ? stated
					: verifiedAddress.get().filter(address::equalsIgnoreCase).isPresent());
		}
	}

	/** Looks for {@code given_name}, and then for {@code givenName}. */
	private static @Nullable Object component(Map<?, ?> record, String name) {
		Object value = record.get(name);
		return (value != null) ? value
				: record.get(UNDERSCORE.matcher(name).replaceAll((next) -> next.group(1).toUpperCase(Locale.ROOT)));
	}

	/**
	 * Empty unless the component fits the claim's type, since clients fail on any other.
	 */
	private static Optional<?> convert(String name, @Nullable Object component) {
		return switch (name) {
			case "updated_at" -> epochSeconds(component);
			case "address" -> address(component);
			case "groups" -> (component instanceof List<?> groups)
					? Optional.of(groups.stream().flatMap((group) -> text(group).stream()).toList()) : Optional.empty();
			case "locale" -> text(component).map((tag) -> tag.replace('_', '-'));
			default -> text(component);
		};
	}

	private static Optional<String> text(@Nullable Object component) {
		return (component instanceof String text && StringUtils.hasText(text)) ? Optional.of(text) : Optional.empty();
	}

	private static Optional<Long> epochSeconds(@Nullable Object component) {
		try {
			return (component instanceof Number number) ? Optional.of(number.longValue())
					: text(component).map((time) -> ZonedDateTime.parse(time).toEpochSecond());
		}
		catch (DateTimeParseException ex) {
			return Optional.empty();
		}
	}

	private static Optional<Map<String, String>> address(@Nullable Object component) {
		Map<String, String> address = new LinkedHashMap<>();
		text(component).ifPresent((whole) -> address.put("formatted", whole));
		if (component instanceof Map<?, ?> parts) {
			ADDRESS_PARTS
				.forEach((part) -> text(component(parts, part)).ifPresent((value) -> address.put(part, value)));
		}
		return address.isEmpty() ? Optional.empty() : Optional.of(address);
	}

}
