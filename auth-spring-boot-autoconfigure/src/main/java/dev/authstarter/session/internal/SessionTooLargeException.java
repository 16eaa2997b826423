package dev.authstarter.session.internal;

/** A record that does not fit where its token has to go. */
public final class SessionTooLargeException extends IllegalArgumentException {

	private final int size;

	private final int limit;

	public SessionTooLargeException(String type, int size, int limit, String carrier) {
		super("A '%s' session takes %d bytes, but the limit for %s is %d. Keep an id in the record and look the rest up."
			.formatted(type, size, carrier, limit));
		this.size = size;
		this.limit = limit;
	}

	public int size() {
		return this.size;
	}

	public int limit() {
		return this.limit;
	}

}
