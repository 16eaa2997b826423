package dev.authstarter.autoconfigure.internal.settings;

import java.time.Duration;
import java.util.regex.Pattern;

import dev.authstarter.internal.SetupException;
import dev.authstarter.internal.UniqueBean;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.util.ClassUtils;

/** Checks that many settings share. */
public final class Settings {

	public static final Pattern PLACEHOLDER = Pattern.compile("\\$\\{([\\w.-]+)}");

	private Settings() {
	}

	public static void require(boolean condition, String problem, String fix) {
		if (!condition) {
			throw new SetupException(problem, fix);
		}
	}

	/**
	 * The application's bean of a type, where it would be wrong to guess among several.
	 */
	public static <T> @Nullable T uniqueBean(Class<T> type, BeanFactory beans) {
		return UniqueBean.find(type, beans, "Signing in").orElse(null);
	}

	public static Duration atLeastOneSecond(Duration value, String property) {
		require(value.toSeconds() >= 1,
				"%s is %d ms, which is less than a second.".formatted(property, value.toMillis()),
				"Give it with a unit, as in 30s, 15m, 12h or 7d. A bare number counts milliseconds.");
		return value;
	}

	static int positive(int value, String property) {
		require(value > 0, "%s is %d, which would refuse everybody.".formatted(property, value),
				"Set it to 1 or more.");
		return value;
	}

	/**
	 * For a library that the starter brings, but which an application may have excluded.
	 */
	public static void requireLibrary(String className, String coordinates, String feature) {
		require(ClassUtils.isPresent(className, Settings.class.getClassLoader()),
				"%s is on, but %s is not on the class path.".formatted(feature, coordinates),
				"Add that dependency. The starter brings it unless it is excluded.");
	}

}
