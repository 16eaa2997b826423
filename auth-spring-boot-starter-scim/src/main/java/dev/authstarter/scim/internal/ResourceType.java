package dev.authstarter.scim.internal;

import java.beans.IntrospectionException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import com.unboundid.scim2.common.types.EnterpriseUserExtension;
import com.unboundid.scim2.common.types.GroupResource;
import com.unboundid.scim2.common.types.SchemaResource;
import com.unboundid.scim2.common.types.UserResource;
import com.unboundid.scim2.common.utils.SchemaUtils;

import org.springframework.util.StringUtils;

/** Users and groups, with their schemas (RFC 7643 §4). */
enum ResourceType {

	USER("User", "userName"), GROUP("Group", "displayName");

	/** The enterprise extension of users. */
	static final SchemaResource ENTERPRISE = schemaOf(EnterpriseUserExtension.class);

	private static final Map<ResourceType, SchemaResource> SCHEMAS = Map.of(USER, schemaOf(UserResource.class), GROUP,
			schemaOf(GroupResource.class));

	private final String label;

	private final String nameAttribute;

	ResourceType(String label, String nameAttribute) {
		this.label = label;
		this.nameAttribute = nameAttribute;
	}

	/** Leaves out the attributes that this server neither stores nor returns. */
	private static SchemaResource schemaOf(Class<?> model) {
		try {
			SchemaResource schema = Objects.requireNonNull(SchemaUtils.getSchema(model));
			return new SchemaResource(schema.getId(), schema.getName(), schema.getDescription(),
					schema.getAttributes()
						.stream()
						.filter((attribute) -> !Set.of("password", "groups").contains(attribute.getName()))
						.toList());
		}
		catch (IntrospectionException ex) {
			throw new IllegalStateException(ex);
		}
	}

	static Optional<ResourceType> at(String endpoint) {
		return Stream.of(values()).filter((type) -> type.endpoint().equalsIgnoreCase(endpoint)).findFirst();
	}

	String label() {
		return this.label;
	}

	String endpoint() {
		return this.label + "s";
	}

	SchemaResource schema() {
		return Objects.requireNonNull(SCHEMAS.get(this));
	}

	String urn() {
		return schema().getId();
	}

	/** The attribute that is required and unique. */
	String nameAttribute() {
		return this.nameAttribute;
	}

	/** The attributes whose equality filters need no scan. */
	List<String> indexedAttributes() {
		return (this == USER) ? List.of(this.nameAttribute, "externalId", "emails")
				: List.of(this.nameAttribute, "externalId");
	}

	/** Removes the core schema's URN, which may stand before any of its attributes. */
	String withoutUrn(String path) {
		return StringUtils.startsWithIgnoreCase(path, urn() + ":") ? path.substring(urn().length() + 1) : path;
	}

}
