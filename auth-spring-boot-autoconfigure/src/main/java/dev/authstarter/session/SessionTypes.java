package dev.authstarter.session;

import java.util.List;

/**
 * Declare a bean of this type to list the session records instead of having them found:
 * {@code SessionTypes.of(User.class, ApiKey.class)}.
 */
public final class SessionTypes {

	private final List<Class<?>> types;

	private SessionTypes(List<Class<?>> types) {
		this.types = types;
	}

	/** Lists records that are each annotated with {@link SessionType}. */
	public static SessionTypes of(Class<?>... types) {
		return new SessionTypes(List.of(types));
	}

	/** The listed records. */
	public List<Class<?>> types() {
		return this.types;
	}

}
