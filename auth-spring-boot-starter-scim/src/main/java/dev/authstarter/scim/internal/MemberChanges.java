package dev.authstarter.scim.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.unboundid.scim2.common.Path;
import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.filters.Filter;
import com.unboundid.scim2.common.filters.FilterType;
import com.unboundid.scim2.common.messages.PatchOpType;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/** What a request does to a group's members, with its operations applied in order. */
final class MemberChanges {

	static final String ATTRIBUTE = "members";

	/** By user id, whether they end up as a member. */
	private final Map<String, Boolean> changes = new LinkedHashMap<>();

	private boolean removesOthers;

	/** For a whole group. If it does not list its members, they stay as they are. */
	static MemberChanges of(ObjectNode group) {
		MemberChanges members = new MemberChanges();
		if (group.hasNonNull(ATTRIBUTE)) {
			members.apply(new Operation(PatchOpType.REPLACE, Path.root().attribute(ATTRIBUTE), group.get(ATTRIBUTE)));
		}
		return members;
	}

	void apply(Operation operation) {
		Filter filter = operation.path().getElement(0).getValueFilter();
		boolean remove = operation.type() == PatchOpType.REMOVE;
		if (operation.path().size() > 1 || (filter != null && !remove)) {
			throw new ScimError(400, BadRequestException.MUTABILITY, "Members can only be added and removed");
		}
		if (filter != null) {
			idsIn(filter).forEach((id) -> this.changes.put(id, false));
			return;
		}
		JsonNode value = operation.value();
		boolean listed = !value.isMissingNode() && !value.isNull();
		// Entra ID lists the members to remove, where the RFC would remove them all.
		if (operation.type() == PatchOpType.REPLACE || (remove && !listed)) {
			this.removesOthers = true;
			this.changes.clear();
		}
		if (listed) {
			(value.isArray() ? value.valueStream() : Stream.of(value)).forEach((member) -> this.changes.put(
					ScimJson.text(member.path("value"))
						.orElseThrow(() -> ScimError.invalidValue("A member must be an object with a value")),
					!remove));
		}
	}

	private static List<String> idsIn(Filter filter) {
		if (filter.getFilterType() == FilterType.OR) {
			return filter.getCombinedFilters().stream().flatMap((part) -> idsIn(part).stream()).toList();
		}
		return List.of(Filters.requiredValue(filter, "value")
			.filter((id) -> filter.getFilterType() == FilterType.EQUAL)
			.orElseThrow(
					() -> new ScimError(400, BadRequestException.INVALID_FILTER, "Members are selected by value eq")));
	}

	List<String> added() {
		return this.changes.entrySet().stream().filter(Map.Entry::getValue).map(Map.Entry::getKey).toList();
	}

	/** The ids that must not be members afterwards. */
	List<String> removed(Supplier<List<String>> current) {
		return (this.removesOthers ? current.get().stream() : this.changes.keySet().stream())
			.filter((id) -> !this.changes.getOrDefault(id, false))
			.toList();
	}

}
