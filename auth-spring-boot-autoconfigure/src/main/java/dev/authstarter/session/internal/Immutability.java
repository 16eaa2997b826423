package dev.authstarter.session.internal;

import java.lang.reflect.ParameterizedType;
import java.lang.reflect.Type;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.time.ZonedDateTime;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.OptionalInt;
import java.util.OptionalLong;
import java.util.Set;
import java.util.UUID;

/**
 * Decides whether a session record is deeply immutable, so that requests can share one
 * instance.
 */
final class Immutability {

	private static final Set<Class<?>> VALUES = Set.of(String.class, Boolean.class, Character.class, Byte.class,
			Short.class, Integer.class, Long.class, Float.class, Double.class, BigInteger.class, BigDecimal.class,
			UUID.class, URI.class, Locale.class, Instant.class, Duration.class, LocalDate.class, LocalTime.class,
			LocalDateTime.class, OffsetDateTime.class, ZonedDateTime.class, ZoneId.class, OptionalInt.class,
			OptionalLong.class, OptionalDouble.class);

	private Immutability() {
	}

	/**
	 * False whenever in doubt, as for any collection, array, interface or type variable.
	 */
	static boolean isDeep(Class<?> record) {
		return isDeep(record, new HashSet<>());
	}

	private static boolean isDeep(Type type, Set<Class<?>> visited) {
		if (type instanceof ParameterizedType generic) {
			return generic.getRawType().equals(Optional.class) && isDeep(generic.getActualTypeArguments()[0], visited);
		}
		if (!(type instanceof Class<?> plain)) {
			return false;
		}
		if (plain.isRecord()) {
			return !visited.add(plain) || Arrays.stream(plain.getRecordComponents())
				.allMatch((component) -> isDeep(component.getGenericType(), visited));
		}
		// An enum's constants are shared by all requests anyway.
		return plain.isPrimitive() || plain.isEnum() || VALUES.contains(plain);
	}

}
