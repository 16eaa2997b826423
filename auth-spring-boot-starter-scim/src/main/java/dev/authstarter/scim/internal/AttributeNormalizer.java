package dev.authstarter.scim.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Stream;

import com.unboundid.scim2.common.types.AttributeDefinition;
import com.unboundid.scim2.common.utils.JsonUtils;
import com.unboundid.scim2.common.utils.SchemaUtils;
import dev.authstarter.internal.Json;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * Gives a resource's attributes the names and types of their schema, and drops those that
 * a client cannot set. Attributes of no known schema are kept as they are.
 */
final class AttributeNormalizer {

	/** Well below the item size of every store. */
	static final int MAX_BYTES = 64 * 1024;

	private static final int MAX_EMAILS = 20;

	private static final int MAX_NAME_LENGTH = 512;

	private static final Set<String> DROPPED = Set.of("schemas", "id", "meta", "groups", "members", "password");

	private AttributeNormalizer() {
	}

	static ObjectNode normalize(ResourceType type, ObjectNode attributes) {
		List<AttributeDefinition> definitions = new ArrayList<>(type.schema().getAttributes());
		definitions.add(SchemaUtils.EXTERNAL_ID_ATTRIBUTE_DEFINITION);
		ObjectNode plain = ScimJson.object();
		attributes.forEachEntry((name, value) -> {
			if (name.equalsIgnoreCase(type.urn()) && value instanceof ObjectNode nested) {
				plain.setAll(nested);
			}
			else {
				plain.set(type.withoutUrn(name), value);
			}
		});
		plain.remove(DROPPED);
		JsonNode enterprise = plain.remove(ResourceType.ENTERPRISE.getId());
		ObjectNode result = complex("The resource", plain, definitions);
		if (enterprise != null && !enterprise.isNull()) {
			put(result, ResourceType.ENTERPRISE.getId(),
					complex("The enterprise extension", enterprise, ResourceType.ENTERPRISE.getAttributes()));
		}
		if (Json.MAPPER.writeValueAsBytes(result).length > MAX_BYTES) {
			throw ScimError.tooLarge(MAX_BYTES);
		}
		return result;
	}

	/**
	 * The rules for a whole resource, which need not hold between two PATCH operations.
	 */
	static ObjectNode validate(ResourceType type, ObjectNode attributes) {
		if (ScimJson.text(attributes.path(type.nameAttribute()))
			.filter((name) -> name.length() <= MAX_NAME_LENGTH)
			.isEmpty()) {
			throw ScimError.invalidValue(
					"%s is required, and has at most %d characters".formatted(type.nameAttribute(), MAX_NAME_LENGTH));
		}
		if (attributes.path("emails").size() > MAX_EMAILS) {
			throw ScimError.invalidValue("A user has at most %d emails".formatted(MAX_EMAILS));
		}
		return attributes;
	}

	private static ObjectNode complex(String what, JsonNode value, Collection<AttributeDefinition> definitions) {
		if (!value.isObject()) {
			throw ScimError.invalidValue(what + " must be an object");
		}
		ObjectNode result = ScimJson.object();
		value.forEachEntry((name, member) -> definitions.stream()
			.filter((definition) -> definition.getName().equalsIgnoreCase(name) && !member.isNull())
			.findFirst()
			.ifPresentOrElse((definition) -> put(result, definition.getName(), convert(definition, member)),
					() -> put(result, name, member)));
		return result;
	}

	/** RFC 7643 §2.5: null and an empty list mean that there is no value. */
	private static void put(ObjectNode target, String name, JsonNode value) {
		if (!value.isNull() && !(value.isContainer() && value.isEmpty())) {
			target.set(name, value);
		}
	}

	private static JsonNode convert(AttributeDefinition definition, JsonNode value) {
		if (!definition.isMultiValued()) {
			return convertOne(definition, value);
		}
		ArrayNode result = JsonUtils.getJsonNodeFactory().arrayNode();
		(value.isArray() ? value.valueStream() : Stream.of(value)).map((element) -> convertOne(definition, element))
			.filter((element) -> !element.isEmpty())
			.distinct()
			.forEach(result::add);
		return result;
	}

	/** Entra ID sends booleans and the manager as strings. */
	private static JsonNode convertOne(AttributeDefinition definition, JsonNode value) {
		Collection<AttributeDefinition> members = Objects.requireNonNullElse(definition.getSubAttributes(), List.of());
		if (definition.getType() == AttributeDefinition.Type.COMPLEX) {
			if (value.isString() && members.stream().anyMatch((member) -> member.getName().equals("value"))) {
				return value.stringValue().isEmpty() ? ScimJson.object() : ScimJson.object().set("value", value);
			}
			return complex(definition.getName(), value, members);
		}
		if (definition.getType() == AttributeDefinition.Type.BOOLEAN) {
			if (!value.isValueNode() || !value.asString().matches("(?i)true|false")) {
				throw ScimError.invalidValue(definition.getName() + " must be true or false");
			}
			return JsonUtils.getJsonNodeFactory().booleanNode(Boolean.parseBoolean(value.asString()));
		}
		if (!value.isString() && !value.isIntegralNumber()) {
			throw ScimError.invalidValue(definition.getName() + " must be a string");
		}
		return JsonUtils.getJsonNodeFactory().stringNode(value.asString());
	}

}
