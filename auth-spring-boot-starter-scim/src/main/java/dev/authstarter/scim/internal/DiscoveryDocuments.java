package dev.authstarter.scim.internal;

import java.net.URI;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

import com.unboundid.scim2.common.types.AuthenticationScheme;
import com.unboundid.scim2.common.types.BulkConfig;
import com.unboundid.scim2.common.types.ChangePasswordConfig;
import com.unboundid.scim2.common.types.ETagConfig;
import com.unboundid.scim2.common.types.FilterConfig;
import com.unboundid.scim2.common.types.PatchConfig;
import com.unboundid.scim2.common.types.ResourceTypeResource;
import com.unboundid.scim2.common.types.ServiceProviderConfigResource;
import com.unboundid.scim2.common.types.SortConfig;
import com.unboundid.scim2.common.utils.JsonUtils;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * What the server says about itself (RFC 7644 §4).
 *
 * @param base the connection's base URL
 */
record DiscoveryDocuments(String base) {

	/** Empty if the endpoint is none of these. */
	Optional<JsonNode> find(String endpoint, @Nullable String id) {
		return switch (endpoint.toLowerCase(Locale.ROOT)) {
			case "serviceproviderconfig" -> Optional.of(configuration());
			case "schemas" -> Optional.of(select(schemas(), id));
			case "resourcetypes" -> Optional.of(select(resourceTypes(), id));
			default -> Optional.empty();
		};
	}

	private static JsonNode select(List<ObjectNode> all, @Nullable String id) {
		return (id == null) ? ResourceReader.listResponse(all, all.size(), 1)
				: all.stream()
					.filter((one) -> one.path("id").stringValue().equalsIgnoreCase(id))
					.findFirst()
					.orElseThrow(() -> ScimError.notFound("schema or resource type"));
	}

	private ObjectNode configuration() {
		return withMeta(new ServiceProviderConfigResource(null, new PatchConfig(true), new BulkConfig(false, 0, 0),
				new FilterConfig(true, ResourceReader.MAX_RESULTS), new ChangePasswordConfig(false),
				new SortConfig(false), new ETagConfig(false), null, AuthenticationScheme.createOAuth2BearerToken(true)),
				"ServiceProviderConfig", "ServiceProviderConfig");
	}

	private List<ObjectNode> schemas() {
		return Stream.of(ResourceType.USER.schema(), ResourceType.ENTERPRISE, ResourceType.GROUP.schema())
			.map((schema) -> withMeta(schema, "Schema", "Schemas/" + schema.getId()))
			.toList();
	}

	private List<ObjectNode> resourceTypes() {
		return Stream.of(ResourceType.values()).map((type) -> {
			List<ResourceTypeResource.SchemaExtension> extensions = (type == ResourceType.USER) ? List
				.of(new ResourceTypeResource.SchemaExtension(URI.create(ResourceType.ENTERPRISE.getId()), false))
					: List.of();
			return withMeta(
					new ResourceTypeResource(type.label(), type.label(), type.schema().getDescription(),
							URI.create("/" + type.endpoint()), URI.create(type.urn()), extensions),
					"ResourceType", "ResourceTypes/" + type.label());
		}).toList();
	}

	private ObjectNode withMeta(Object document, String resourceType, String path) {
		ObjectNode json = JsonUtils.valueToNode(document);
		json.putObject("meta").put("resourceType", resourceType).put("location", this.base + "/" + path);
		return json;
	}

}
