package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;

import org.springframework.beans.DirectFieldAccessor;

/**
 * Reads the configuration of Spring's objects where they have no public getter.
 */
final class Fields {

	private Fields() {
	}

	/** Empty if the field is null, of another type or missing. */
	static <T> Optional<T> find(Object owner, String name, Class<T> type) {
		DirectFieldAccessor fields = new DirectFieldAccessor(UserStoreBeans.targetOf(owner));
		return Optional.ofNullable(fields.isReadableProperty(name) ? fields.getPropertyValue(name) : null)
			.filter(type::isInstance)
			.map(type::cast);
	}

	static <T> T get(Object owner, String name, Class<T> type) {
		return find(owner, name, type).orElseThrow(() -> new IllegalStateException(
				"%s has no %s in its field '%s'".formatted(owner.getClass().getName(), type.getSimpleName(), name)));
	}

}
