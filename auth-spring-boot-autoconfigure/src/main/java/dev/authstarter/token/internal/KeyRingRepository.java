package dev.authstarter.token.internal;

import java.util.List;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.StoreUnavailableException;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

/** Reads and changes the stored ring, and remembers what it last saw. */
final class KeyRingRepository {

	static final StoreKey KEY = StoreKey.of("keys", "ring");

	private static final Log logger = LogFactory.getLog(KeyRingRepository.class);

	private final AuthStore store;

	private final KeyRingCipher cipher;

	private volatile LoadedKeyRing last;

	/** Only a store without a ring gets a new one, and nodes that race settle on one. */
	KeyRingRepository(AuthStore store, KeyRingCipher cipher, Supplier<KeyRing> first) {
		this.store = store;
		this.cipher = cipher;
		this.last = load(read(() -> cipher.write(first.get())));
	}

	LoadedKeyRing last() {
		return this.last;
	}

	/**
	 * Applies a change to the ring as the store has it now. Not for two threads at once,
	 * or an older reading could replace a newer one.
	 */
	LoadedKeyRing update(UnaryOperator<KeyRing> change) {
		return update(change, false);
	}

	/**
	 * Also stores an unchanged ring under this node's secret. Only for start-up, or the
	 * nodes would take turns at it while the secret is being changed.
	 */
	void updateAndReencrypt(UnaryOperator<KeyRing> change) {
		update(change, true);
	}

	private LoadedKeyRing update(UnaryOperator<KeyRing> change, boolean encryptAnew) {
		while (true) {
			String text = read(this::restore);
			LoadedKeyRing before = text.equals(this.last.text) ? this.last : load(text);
			this.last = before;
			KeyRing after = change.apply(before.ring);
			if (after.equals(before.ring) && (before.upToDate || !encryptAnew)) {
				return before;
			}
			LoadedKeyRing next = new LoadedKeyRing(this.cipher.write(after), new KeyRingCipher.Opened(after, true));
			if (this.store.replace(KEY, text, next.text, AuthStore.NEVER)) {
				this.last = next;
				if (!ids(after).equals(ids(before.ring))) {
					logger.info("The signing keys are now " + ids(after));
				}
				return next;
			}
		}
	}

	private String read(Supplier<String> ifAbsent) {
		return this.store.get(KEY).orElseGet(() -> {
			this.store.putIfAbsent(KEY, ifAbsent.get(), AuthStore.NEVER);
			return this.store.get(KEY)
				.orElseThrow(() -> new StoreUnavailableException("The store does not keep the signing keys", null));
		});
	}

	/** Otherwise the next node to start would make keys that the others do not have. */
	private String restore() {
		logger.error(
				"The store has lost the signing keys, and probably sessions and passwords too. This node puts its keys back.");
		return this.last.text;
	}

	private LoadedKeyRing load(String text) {
		return new LoadedKeyRing(text, this.cipher.read(text));
	}

	private static List<String> ids(KeyRing ring) {
		return ring.keys().stream().map(KeyRing.Key::id).toList();
	}

}
