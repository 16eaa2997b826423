package dev.authstarter.scim.internal;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import com.unboundid.scim2.common.Path;
import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.utils.JsonUtils;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.node.ObjectNode;

import org.springframework.util.StringUtils;

/**
 * The attributes that a response returns (RFC 7644 §3.9). Asking for a sub-attribute
 * returns its whole attribute.
 */
record Projection(List<Path> included, List<Path> excluded) {

	private static final Set<String> ALWAYS = Set.of("id", "schemas");

	static Projection of(ResourceType type, HttpServletRequest request) {
		return new Projection(paths(type, request, "attributes"), paths(type, request, "excludedAttributes"));
	}

	private static List<Path> paths(ResourceType type, HttpServletRequest request, String parameter) {
		return Stream.of(StringUtils.tokenizeToStringArray(request.getParameter(parameter), ","))
			.map((text) -> Filters.parsePath(type, text).withoutFilters())
			.toList();
	}

	boolean returns(String attribute) {
		return ALWAYS.contains(attribute) || ((this.included.isEmpty()
				|| this.included.stream().anyMatch((path) -> Filters.is(path, attribute) || isWithin(path, attribute)))
				&& this.excluded.stream().noneMatch((path) -> path.toString().equalsIgnoreCase(attribute)));
	}

	private static boolean isWithin(Path path, String urn) {
		return urn.equalsIgnoreCase(path.getSchemaUrn()) || urn.equalsIgnoreCase(path.toString());
	}

	ObjectNode apply(ObjectNode resource) {
		resource.remove(resource.propertyNames().stream().filter((name) -> !returns(name)).toList());
		this.excluded.stream()
			.filter((path) -> ALWAYS.stream().noneMatch((name) -> Filters.is(path, name)))
			.forEach((path) -> ScimError.translate(BadRequestException.INVALID_PATH,
					() -> JsonUtils.removeValues(path, resource)));
		return resource;
	}

}
