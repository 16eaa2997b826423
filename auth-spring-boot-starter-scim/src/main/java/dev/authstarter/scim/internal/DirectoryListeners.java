package dev.authstarter.scim.internal;

import java.util.List;
import java.util.function.Consumer;
import java.util.function.Supplier;

import dev.authstarter.scim.Directory;
import dev.authstarter.scim.DirectoryListener;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;

/** Calls the application's listeners, which may depend on {@link Directory}. */
final class DirectoryListeners {

	private static final Log logger = LogFactory.getLog(DirectoryListeners.class);

	private final Supplier<List<DirectoryListener>> listeners;

	DirectoryListeners(ObjectProvider<DirectoryListener> listeners) {
		this.listeners = SingletonSupplier.of(() -> listeners.orderedStream().toList());
	}

	/** The customer is not told what the application's exception says. */
	void call(Consumer<DirectoryListener> callback) {
		try {
			this.listeners.get().forEach(callback);
		}
		catch (Exception ex) {
			logger.error("A DirectoryListener failed, so the SCIM request was not stored", ex);
			throw new ScimError(500, null, "The application could not process the change. Repeat the request");
		}
	}

}
