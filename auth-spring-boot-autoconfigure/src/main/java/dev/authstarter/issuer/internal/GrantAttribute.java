package dev.authstarter.issuer.internal;

import java.util.List;
import java.util.function.Function;

/**
 * A typed key of a {@link Grant}. Its name is stored in flow cookies and session rows, so
 * it must never change.
 *
 * @param <T> the type of the value
 * @param reader converts the stored text to the value
 * @param writer converts the value to text; an empty text removes the attribute
 */
public record GrantAttribute<T>(String name, Function<String, T> reader, Function<T, String> writer) {

	/** Marks the attributes that are needed only until the user has answered. */
	static final String TRANSIENT_PREFIX = "ask.";

	public static GrantAttribute<String> text(String name) {
		return new GrantAttribute<>(name, Function.identity(), Function.identity());
	}

	/** An attribute that is present only while it is true. */
	public static GrantAttribute<Boolean> flag(String name) {
		return new GrantAttribute<>(name, (text) -> true, (set) -> set ? "1" : "");
	}

	public static GrantAttribute<Long> number(String name) {
		return new GrantAttribute<>(name, Long::valueOf, String::valueOf);
	}

	public static GrantAttribute<List<String>> list(String name) {
		return new GrantAttribute<>(name, OAuthParameters::split, (values) -> String.join(" ", values));
	}

}
