package dev.authstarter.signin.internal.flow;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.signin.internal.Reply;
import org.jspecify.annotations.Nullable;

import org.springframework.http.ResponseEntity;

/** A {@link Reply} in a form that can be stored as JSON. */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record StoredReply(int status, @Nullable String redirect, @Nullable String page,
		@Nullable Map<String, Object> model, @Nullable Map<String, List<String>> headers, @Nullable String body) {

	/**
	 * Empty if the reply holds an object of the application's, which JSON could not
	 * restore.
	 */
	public static Optional<StoredReply> of(Reply reply) {
		if (reply instanceof Reply.Redirect redirect) {
			return Optional.of(new StoredReply(0, redirect.url(), null, null, null, null));
		}
		if (reply instanceof Reply.View view) {
			return isPlain(view.model())
					? Optional.of(new StoredReply(view.status(), null, view.name(), view.model(), null, null))
					: Optional.empty();
		}
		ResponseEntity<?> entity = ((Reply.Entity) reply).response();
		if (entity.getBody() != null && !(entity.getBody() instanceof String)) {
			return Optional.empty();
		}
		Map<String, List<String>> headers = new LinkedHashMap<>();
		entity.getHeaders().forEach(headers::put);
		return Optional
			.of(new StoredReply(entity.getStatusCode().value(), null, null, null, headers, (String) entity.getBody()));
	}

	private static boolean isPlain(Object value) {
		if (value instanceof Map<?, ?> map) {
			return map.keySet().stream().allMatch(String.class::isInstance)
					&& map.values().stream().allMatch(StoredReply::isPlain);
		}
		if (value instanceof List<?> list) {
			return list.stream().allMatch(StoredReply::isPlain);
		}
		return value instanceof String || value instanceof Boolean || value instanceof Integer || value instanceof Long;
	}

	public Reply toReply() {
		if (this.redirect != null) {
			return new Reply.Redirect(this.redirect);
		}
		if (this.page != null) {
			return new Reply.View(this.page, this.status, Objects.requireNonNull(this.model));
		}
		return new Reply.Entity(ResponseEntity.status(this.status)
			.headers((all) -> Objects.requireNonNull(this.headers).forEach(all::addAll))
			.body(this.body));
	}

	@Override
	public String toString() {
		return "StoredReply[hidden]";
	}

}
