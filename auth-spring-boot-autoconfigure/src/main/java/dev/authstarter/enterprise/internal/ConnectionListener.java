package dev.authstarter.enterprise.internal;

/** A bean that stores something for each connection. */
public interface ConnectionListener {

	/** Deletes it. It must be idempotent. */
	void onRemoved(String id);

	/** Forgets the connection's own key, so that a new one is generated. */
	default void onKeyReplaced(String id) {
	}

}
