package dev.authstarter.scim.internal;

import java.util.List;

import com.unboundid.scim2.common.Path;
import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.exceptions.ScimException;
import com.unboundid.scim2.common.filters.Filter;
import com.unboundid.scim2.common.filters.FilterType;
import com.unboundid.scim2.common.messages.PatchOpType;
import com.unboundid.scim2.common.utils.JsonUtils;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Applies operations to a copy of a resource's attributes, so that a failure changes
 * nothing.
 */
final class AttributePatcher {

	private static final int MAX_OPERATIONS = 200;

	private static final int MAX_PATH_SIZE = 2;

	private AttributePatcher() {
	}

	static ObjectNode apply(ResourceType type, String id, ObjectNode attributes, List<Operation> operations) {
		if (operations.size() > MAX_OPERATIONS) {
			throw new ScimError(413, null, "A request changes at most %d attributes".formatted(MAX_OPERATIONS));
		}
		ObjectNode current = attributes;
		for (Operation operation : operations) {
			// Okta repeats the id when it renames a group.
			if (operation.targets("id") && !id.equals(operation.value().stringValue(""))) {
				throw new ScimError(400, BadRequestException.MUTABILITY, "id cannot be changed");
			}
			if (operation.path().size() > MAX_PATH_SIZE) {
				throw new ScimError(400, BadRequestException.INVALID_PATH, "A sub-attribute has no sub-attributes");
			}
			ObjectNode before = current;
			current = AttributeNormalizer.normalize(type,
					ScimError.translate(BadRequestException.INVALID_VALUE, () -> apply(operation, before.deepCopy())));
			keepOnePrimary(before, current);
		}
		return current;
	}

	private static ObjectNode apply(Operation operation, ObjectNode target) throws ScimException {
		Path path = operation.path();
		JsonNode value = operation.value();
		Filter filter = path.isRoot() ? null : path.getElement(0).getValueFilter();
		if (operation.type() == PatchOpType.REMOVE || value.isNull()) {
			remove(path, value, target);
		}
		else if (filter != null && JsonUtils.findMatchingPaths(path.subPath(1), target).isEmpty()) {
			JsonUtils.addValue(path.subPath(1).withoutFilters(), target,
					JsonUtils.getJsonNodeFactory().arrayNode().add(newEntry(filter, path, value)));
		}
		else if (operation.type() == PatchOpType.ADD && filter == null) {
			boolean toList = JsonUtils.getValue(path, target).isArray() && !value.isArray();
			JsonUtils.addValue(path, target, toList ? JsonUtils.getJsonNodeFactory().arrayNode().add(value) : value);
		}
		else {
			JsonUtils.replaceValue(path, target, value);
		}
		return target;
	}

	/** Entra ID lists the entries to remove, where the RFC would remove them all. */
	private static void remove(Path path, JsonNode listed, ObjectNode target) throws ScimException {
		if (path.isRoot()) {
			target.remove(path.getSchemaUrn());
		}
		else if (listed.isArray() && path.size() == 1 && path.getElement(0).getValueFilter() == null) {
			for (JsonNode entry : listed) {
				JsonUtils.removeValues(path.replace(0, Filter.eq("value", entry.path("value").stringValue())), target);
			}
		}
		else {
			JsonUtils.removeValues(path, target);
		}
	}

	/** Entra ID expects a filtered path that matches nothing to create the entry. */
	private static ObjectNode newEntry(Filter filter, Path path, JsonNode value) {
		ObjectNode entry = ScimJson.object();
		Filters.conjuncts(filter).forEach((part) -> {
			if (part.getFilterType() != FilterType.EQUAL || part.getAttributePath().size() != 1) {
				throw new ScimError(400, BadRequestException.NO_TARGET, "No value matches the path's filter");
			}
			entry.set(part.getAttributePath().getElement(0).getAttribute(), part.getComparisonValue());
		});
		return (path.size() == 1) ? entry.setAll((ObjectNode) value)
				: entry.set(path.getElement(1).getAttribute(), value);
	}

	/** RFC 7644 §3.5.2: a new primary value takes over from the earlier one. */
	private static void keepOnePrimary(ObjectNode before, ObjectNode after) {
		after.forEachEntry((name, values) -> {
			List<JsonNode> primary = values.valueStream()
				.filter((value) -> value.path("primary").booleanValue(false))
				.toList();
			List<JsonNode> earlier = primary.stream()
				.filter((value) -> before.path(name).valueStream().anyMatch(value::equals))
				.toList();
			if (values.isArray() && earlier.size() < primary.size()) {
				earlier.forEach((value) -> ((ObjectNode) value).put("primary", false));
			}
		});
	}

}
