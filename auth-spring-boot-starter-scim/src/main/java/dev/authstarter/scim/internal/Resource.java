package dev.authstarter.scim.internal;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.EnterpriseUser;
import dev.authstarter.enterprise.internal.FederatedUser;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.node.ObjectNode;

/**
 * A user or a group, without the group's members.
 *
 * @param page where the {@link ResourceOrder} lists it
 * @param userId a user's {@link EnterpriseUser}
 */
record Resource(String connection, ResourceType type, String id, ObjectNode attributes, Instant created,
		Instant lastModified, long page, @Nullable String userId) {

	static Resource create(String connection, ResourceType type, ObjectNode attributes, Instant now) {
		return new Resource(connection, type, UUID.randomUUID().toString(), attributes, now, now, 0, null);
	}

	Resource with(ObjectNode changed, Instant now) {
		return new Resource(this.connection, this.type, this.id, changed, this.created, now, this.page, this.userId);
	}

	Resource withPage(long number) {
		return new Resource(this.connection, this.type, this.id, this.attributes, this.created, this.lastModified,
				number, this.userId);
	}

	Resource withUserId(@Nullable String changed) {
		return new Resource(this.connection, this.type, this.id, this.attributes, this.created, this.lastModified,
				this.page, changed);
	}

	String name() {
		return this.attributes.path(this.type.nameAttribute()).stringValue();
	}

	Optional<String> externalId() {
		return ScimJson.text(this.attributes.path("externalId"));
	}

	boolean active() {
		return this.attributes.path("active").booleanValue(true);
	}

	/**
	 * The address that is marked as primary, or else the one for work, or else the first.
	 */
	Optional<String> primaryEmail() {
		List<JsonNode> emails = this.attributes.path("emails").valueStream().toList();
		return Stream
			.of(emails.stream().filter((email) -> email.path("primary").booleanValue(false)),
					emails.stream().filter((email) -> email.path("type").stringValue("").equalsIgnoreCase("work")),
					emails.stream())
			.flatMap(Function.identity())
			.flatMap((email) -> ScimJson.text(email.path("value")).stream())
			.findFirst();
	}

	/** The addresses by which a user is matched to a sign-in, the user name first. */
	List<String> addressesIn(Connection owner) {
		return FederatedUser.managed(owner, Stream.concat(Stream.of(name()), primaryEmail().stream()));
	}

	/** The texts of an attribute, or of each {@code value} in it. */
	Stream<String> valuesOf(String attribute) {
		JsonNode node = this.attributes.path(attribute);
		return (node.isArray() ? node.valueStream().map((entry) -> entry.path("value")) : Stream.of(node))
			.flatMap((value) -> value.stringValueOpt().stream());
	}

	@Override
	public String toString() {
		return this.type.label() + "[" + this.id + "]";
	}

}
