package dev.authstarter.scim.internal;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.FederatedUser;
import dev.authstarter.enterprise.internal.SubjectLinkRepository;
import dev.authstarter.internal.Json;
import dev.authstarter.scim.DirectoryGroup;
import dev.authstarter.scim.DirectoryUser;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** Presents resources to the application. */
record DirectoryViews(SubjectLinkRepository links) {

	DirectoryUser user(Connection connection, Resource user) {
		return new UserView(connection, user, this.links);
	}

	static DirectoryGroup group(Resource group) {
		return new GroupView(group.connection(), group.id(), group.name(), group.externalId());
	}

	private record GroupView(String connection, String id, String displayName,
			Optional<String> externalId) implements DirectoryGroup {
	}

	private record UserView(Connection owner, Resource resource, SubjectLinkRepository links) implements DirectoryUser {

		@Override
		public String connection() {
			return this.resource.connection();
		}

		@Override
		public String id() {
			return this.resource.id();
		}

		@Override
		public String userName() {
			return this.resource.name();
		}

		@Override
		public Optional<String> email() {
			return FederatedUser
				.managed(this.owner, Stream.concat(this.resource.primaryEmail().stream(), Stream.of(userName())))
				.stream()
				.findFirst();
		}

		@Override
		public Optional<String> displayName() {
			JsonNode name = this.resource.attributes().path("name");
			return ScimJson.text(this.resource.attributes().path("displayName"))
				.or(() -> ScimJson.text(name.path("formatted")))
				.or(() -> Stream.of("givenName", "familyName")
					.flatMap((part) -> ScimJson.text(name.path(part)).stream())
					.reduce((given, family) -> given + " " + family));
		}

		@Override
		public Optional<String> externalId() {
			return this.resource.externalId();
		}

		@Override
		public boolean active() {
			return this.resource.active();
		}

		@Override
		public List<String> subjects() {
			return Optional.ofNullable(this.resource.userId()).map(this.links::subjectsOf).orElse(List.of());
		}

		@Override
		public Map<String, Object> attributes() {
			return Json.readObject(Json.write(this.resource.attributes())).orElseThrow();
		}

		@Override
		public boolean equals(@Nullable Object other) {
			return other instanceof UserView view && this.resource.equals(view.resource);
		}

		@Override
		public int hashCode() {
			return id().hashCode();
		}

		@Override
		public String toString() {
			return "DirectoryUser[" + id() + "]";
		}

	}

}
