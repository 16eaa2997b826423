package dev.authstarter.scim.internal;

import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.unboundid.scim2.common.Path;
import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.filters.Filter;
import com.unboundid.scim2.common.filters.FilterType;
import com.unboundid.scim2.common.types.AttributeDefinition;
import com.unboundid.scim2.common.utils.FilterEvaluator;
import com.unboundid.scim2.common.utils.SchemaUtils;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.node.ObjectNode;

/** Parses and evaluates filters and paths (RFC 7644 §3.4.2.2 and §3.5.2). */
final class Filters {

	/** The SDK's parser and evaluator recurse. */
	private static final int MAX_LENGTH = 1000;

	private static final int MAX_BRACKETS = 30;

	private static final String STRING = "\"(?:[^\"\\\\]++|\\\\.)*+\"";

	/**
	 * Entra ID writes {@code emails[type eq "work"].value eq "a"}, which is no filter.
	 */
	private static final Pattern SUB_ATTRIBUTE = Pattern.compile(STRING + "|]\\.(\\w+\\s+\\w\\w\\s+" + STRING + ")");

	/** Entra ID writes {@code roles[primary eq "True"]}. */
	private static final Pattern QUOTED_BOOLEAN = Pattern
		.compile("(?i)\\b((?:primary|active)\\s+(?:eq|ne)\\s+)\"(true|false)\"|" + STRING);

	private static final FilterEvaluator EVALUATOR = new FilterEvaluator() {

		@Override
		protected @Nullable AttributeDefinition getAttributeDefinition(Path path) {
			return is(path, "externalId") ? SchemaUtils.EXTERNAL_ID_ATTRIBUTE_DEFINITION : null;
		}

	};

	private Filters() {
	}

	static Filter parse(ResourceType type, String text) {
		String filter = SUB_ATTRIBUTE.matcher(prepare(type, text, BadRequestException.INVALID_FILTER))
			.replaceAll((match) -> (match.group(1) != null) ? " and $1]" : "$0");
		return ScimError.translate(BadRequestException.INVALID_FILTER, () -> Filter.fromString(filter));
	}

	static Path parsePath(ResourceType type, String text) {
		String path = prepare(type, text, BadRequestException.INVALID_PATH);
		return ScimError.translate(BadRequestException.INVALID_PATH, () -> Path.fromString(path));
	}

	private static String prepare(ResourceType type, String text, String scimType) {
		if (text.length() > MAX_LENGTH
				|| text.replaceAll(STRING, "").chars().filter((c) -> c == '(' || c == '[').count() > MAX_BRACKETS) {
			throw new ScimError(400, scimType,
					"A filter or path has at most %d characters and %d brackets".formatted(MAX_LENGTH, MAX_BRACKETS));
		}
		String plain = Pattern.compile("(?i)(" + STRING + ")|" + Pattern.quote(type.urn() + ":"))
			.matcher(text.strip())
			.replaceAll("$1");
		return QUOTED_BOOLEAN.matcher(plain)
			.replaceAll((match) -> (match.group(1) != null) ? "$1" + match.group(2).toLowerCase(Locale.ROOT) : "$0");
	}

	static boolean matches(Filter filter, ObjectNode resource) {
		return ScimError.translate(BadRequestException.INVALID_FILTER, () -> filter.visit(EVALUATOR, resource));
	}

	/** Whether the path begins with this attribute of the core schema. */
	static boolean is(Path path, String attribute) {
		return path.getSchemaUrn() == null && !path.isRoot()
				&& path.getElement(0).getAttribute().equalsIgnoreCase(attribute);
	}

	/** The text that the attribute, or its {@code value}, has in every match. */
	static Optional<String> requiredValue(Filter filter, String attribute) {
		return conjuncts(filter).flatMap((part) -> {
			Path path = part.getAttributePath();
			if (path == null || !is(path, attribute)) {
				return Stream.empty();
			}
			if (part.isComplexValueFilter()) {
				return requiredValue(part.getValueFilter(), "value").stream();
			}
			boolean whole = path.size() == 1 || path.getLastElement().getAttribute().equalsIgnoreCase("value");
			return (whole && part.getFilterType() == FilterType.EQUAL)
					? part.getComparisonValue().stringValueOpt().stream() : Stream.empty();
		}).findFirst();
	}

	static Stream<Filter> conjuncts(Filter filter) {
		return (filter.getFilterType() == FilterType.AND)
				? filter.getCombinedFilters().stream().flatMap(Filters::conjuncts) : Stream.of(filter);
	}

	static boolean mentions(Filter filter, String attribute) {
		if (filter.isCombiningFilter()) {
			return filter.getCombinedFilters().stream().anyMatch((part) -> mentions(part, attribute));
		}
		return filter.isNotFilter() ? mentions(filter.getInvertedFilter(), attribute)
				: is(filter.getAttributePath(), attribute);
	}

}
