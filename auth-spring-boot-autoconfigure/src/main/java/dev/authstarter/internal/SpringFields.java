package dev.authstarter.internal;

import java.lang.reflect.Field;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import org.springframework.aop.framework.Advised;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.ThrowingSupplier;

/**
 * Reads the configuration of Spring's objects where they have no public getter. Each such
 * field is listed in {@code SpringFieldsTests}, and needs a hint for native images.
 */
public final class SpringFields {

	private SpringFields() {
	}

	/**
	 * Reads the field of Spring's class, even if a subclass has one of the same name.
	 * @return empty if it is null, of another type or missing
	 */
	public static <T> Optional<T> find(Object owner, String name, Class<T> type) {
		return read(owner, name).limit(1)
			.flatMap(Optional::stream)
			.filter(type::isInstance)
			.map(type::cast)
			.findFirst();
	}

	public static <T> T get(Object owner, String name, Class<T> type) {
		return find(owner, name, type).orElseThrow(() -> new IllegalStateException(
				"%s has no %s in its field '%s'".formatted(owner.getClass().getName(), type.getSimpleName(), name)));
	}

	/** Also reads the fields of that name in subclasses. */
	public static <T> Stream<T> findAll(Object owner, String name, Class<T> type) {
		return read(owner, name).flatMap(Optional::stream).filter(type::isInstance).map(type::cast);
	}

	/** A bean without its AOP proxies. */
	public static Object targetOf(Object bean) {
		Object target = (bean instanceof Advised proxy)
				? ThrowingSupplier.of(() -> Objects.requireNonNullElse(proxy.getTargetSource().getTarget(), bean)).get()
				: bean;
		return (target != bean) ? targetOf(target) : bean;
	}

	/** A superclass's field comes first. */
	private static Stream<Optional<Object>> read(Object owner, String name) {
		Object target = targetOf(owner);
		List<Field> fields = new ArrayList<>();
		ReflectionUtils.doWithFields(target.getClass(), (field) -> fields.add(0, field),
				(field) -> field.getName().equals(name) && field.trySetAccessible());
		return fields.stream().map((field) -> Optional.ofNullable(ReflectionUtils.getField(field, target)));
	}

}
