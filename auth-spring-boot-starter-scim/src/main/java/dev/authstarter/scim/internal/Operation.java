package dev.authstarter.scim.internal;

import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.unboundid.scim2.common.Path;
import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.messages.PatchOpType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * One operation of a PATCH request (RFC 7644 §3.5.2), always with a path.
 *
 * @param value a missing node if there is none
 */
record Operation(PatchOpType type, Path path, JsonNode value) {

	/**
	 * A schema's URN ends in a capital, as in {@code …:2.0:User}; an attribute's does
	 * not.
	 */
	private static final Pattern SCHEMA = Pattern.compile("(?i:urn):[^\\[]*:\\p{Lu}\\w*");

	static List<Operation> parse(ResourceType resource, ObjectNode request) {
		JsonNode operations = request.path("Operations");
		if (!operations.isArray() || operations.isEmpty()) {
			throw ScimError.invalidSyntax("Operations must be a list of at least one operation");
		}
		return operations.valueStream().flatMap((operation) -> parseOne(resource, operation)).toList();
	}

	private static Stream<Operation> parseOne(ResourceType resource, JsonNode operation) {
		PatchOpType type = Stream.of(PatchOpType.values())
			.filter((candidate) -> candidate.name().equalsIgnoreCase(operation.path("op").stringValue("")))
			.findFirst()
			.orElseThrow(() -> ScimError.invalidSyntax("op must be add, replace or remove"));
		JsonNode path = operation.path("path");
		JsonNode value = operation.path("value");
		if (type != PatchOpType.REMOVE && value.isMissingNode()) {
			throw ScimError.invalidValue("An add or replace operation needs a value");
		}
		if (!path.isString() && !path.isNull() && !path.isMissingNode()) {
			throw new ScimError(400, BadRequestException.INVALID_PATH, "path must be a string");
		}
		if (ScimJson.text(path).isPresent()) {
			return at(resource, type, path.stringValue(), value);
		}
		if (type == PatchOpType.REMOVE) {
			throw new ScimError(400, BadRequestException.NO_TARGET, "A remove operation needs a path");
		}
		if (!value.isObject()) {
			throw ScimError.invalidValue("The value of an operation without a path must be an object");
		}
		return forEachMember(resource, type, "", value);
	}

	/** Entra ID's keys are paths, such as {@code name.givenName}. */
	private static Stream<Operation> forEachMember(ResourceType resource, PatchOpType type, String prefix,
			JsonNode value) {
		return value.propertyStream()
			.flatMap((member) -> at(resource, type, prefix + member.getKey(), member.getValue()));
	}

	private static Stream<Operation> at(ResourceType resource, PatchOpType type, String path, JsonNode value) {
		if (SCHEMA.matcher(path).matches() && value.isObject() && type != PatchOpType.REMOVE) {
			return forEachMember(resource, type, path + ":", value);
		}
		Path parsed = path.equalsIgnoreCase(ResourceType.ENTERPRISE.getId())
				? Path.root(ResourceType.ENTERPRISE.getId()) : Filters.parsePath(resource, path);
		return Stream.of(new Operation(type, parsed, value));
	}

	boolean targets(String attribute) {
		return Filters.is(this.path, attribute);
	}

}
