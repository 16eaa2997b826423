package dev.authstarter.scim.internal;

import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.filters.Filter;
import com.unboundid.scim2.common.utils.SchemaUtils;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.internal.http.Requests;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ArrayNode;
import tools.jackson.databind.node.ObjectNode;

/** Finds resources, and renders them for a client. */
record ResourceReader(ResourceRepository resources, MembershipRepository memberships, Connections connections) {

	static final int MAX_RESULTS = 200;

	/** How many resources a filter may have to read if no index answers it. */
	private static final int MAX_SCAN = 2000;

	/** A page ends early once it has this many members. */
	private static final int MAX_MEMBERS = 50_000;

	String locationOf(Resource resource) {
		return this.connections.urls(resource.connection()).scim() + "/" + resource.type().endpoint() + "/"
				+ resource.id();
	}

	ObjectNode render(Resource resource, Projection projection) {
		return projection.apply(toJson(resource, projection.returns(MemberChanges.ATTRIBUTE)));
	}

	private ObjectNode toJson(Resource resource, boolean withMembers) {
		ObjectNode json = ScimJson.object();
		ArrayNode schemas = json.putArray("schemas").add(resource.type().urn());
		resource.attributes().propertyNames().stream().filter(SchemaUtils::isUrn).forEach(schemas::add);
		json.put("id", resource.id()).setAll(resource.attributes().deepCopy());
		if (withMembers && resource.type() == ResourceType.GROUP) {
			ArrayNode members = json.putArray(MemberChanges.ATTRIBUTE);
			this.memberships.memberIdsOf(resource.id()).forEach((id) -> members.addObject().put("value", id));
		}
		json.putObject("meta")
			.put("resourceType", resource.type().label())
			.put("created", resource.created().truncatedTo(ChronoUnit.MILLIS).toString())
			.put("lastModified", resource.lastModified().truncatedTo(ChronoUnit.MILLIS).toString())
			.put("location", locationOf(resource));
		return json;
	}

	/** RFC 7644 §3.4.2.4: an index below 1 means 1, and a negative count means 0. */
	ObjectNode list(String connection, ResourceType type, HttpServletRequest request) {
		int start = Math.max(1, number(request, "startIndex", 1));
		int count = Math.max(0, Math.min(MAX_RESULTS, number(request, "count", 100)));
		Projection projection = Projection.of(type, request);
		// An empty filter must not be answered with everybody, whom a client would take
		// for a match.
		List<String> ids = Optional.ofNullable(request.getParameter("filter"))
			.map((text) -> search(connection, type, Filters.parse(type, text)))
			.orElseGet(() -> this.resources.findAllIds(connection, type));
		List<JsonNode> page = new ArrayList<>();
		int members = 0;
		for (int i = start - 1; i < ids.size() && page.size() < count && members < MAX_MEMBERS; i++) {
			ObjectNode found = this.resources.findById(connection, type, ids.get(i))
				.map((resource) -> render(resource, projection))
				.orElse(null);
			if (found != null) {
				page.add(found);
				members += found.path(MemberChanges.ATTRIBUTE).size();
			}
		}
		return listResponse(page, ids.size(), start);
	}

	static ObjectNode listResponse(List<? extends JsonNode> page, int total, int start) {
		ObjectNode response = ScimJson.object();
		response.putArray("schemas").add("urn:ietf:params:scim:api:messages:2.0:ListResponse");
		response.put("totalResults", total).put("startIndex", start).put("itemsPerPage", page.size());
		response.putArray("Resources").addAll(page);
		return response;
	}

	private List<String> search(String connection, ResourceType type, Filter filter) {
		boolean withMembers = Filters.mentions(filter, MemberChanges.ATTRIBUTE);
		return candidates(connection, type, filter)
			.filter((resource) -> Filters.matches(filter, toJson(resource, withMembers)))
			.map(Resource::id)
			.toList();
	}

	private Stream<Resource> candidates(String connection, ResourceType type, Filter filter) {
		Optional<String> id = Filters.requiredValue(filter, "id");
		if (id.isPresent()) {
			return this.resources.findById(connection, type, id.get()).stream();
		}
		for (String attribute : type.indexedAttributes()) {
			Optional<String> value = Filters.requiredValue(filter, attribute);
			if (value.isPresent()) {
				return this.resources.findByIndex(connection, type, attribute, value.get()).stream();
			}
		}
		List<String> ids = this.resources.findAllIds(connection, type);
		if (ids.size() > MAX_SCAN) {
			throw new ScimError(400, BadRequestException.TOO_MANY,
					"With more than %d resources, a filter must compare id or one of %s by eq".formatted(MAX_SCAN,
							type.indexedAttributes()));
		}
		return this.resources.findAll(connection, type, ids.stream());
	}

	private static int number(HttpServletRequest request, String name, int byDefault) {
		try {
			return Requests.field(request, name).map(Integer::parseInt).orElse(byDefault);
		}
		catch (NumberFormatException ex) {
			throw ScimError.invalidValue(name + " must be an integer");
		}
	}

}
