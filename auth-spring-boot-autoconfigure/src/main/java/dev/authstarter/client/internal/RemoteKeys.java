package dev.authstarter.client.internal;

import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.locks.ReentrantLock;

import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.KeyUse;
import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.token.internal.VerifyingKey;
import dev.authstarter.token.internal.VerifyingKeys;
import dev.authstarter.web.internal.KeySetRoute;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

/**
 * The issuer's public keys. They are fetched when first needed, and outlast an issuer
 * that is down.
 */
public final class RemoteKeys implements VerifyingKeys {

	private static final Log logger = LogFactory.getLog(RemoteKeys.class);

	/** How soon a withdrawn key stops working here. */
	private static final Duration MAX_AGE = Duration.ofMinutes(5);

	/** However many unknown key ids arrive, and after a failure. */
	private static final Duration PAUSE = Duration.ofSeconds(5);

	private final ReentrantLock fetching = new ReentrantLock();

	private final IssuerHttp http;

	private final Clock clock;

	private volatile KeySet current = new KeySet(Map.of(), Instant.EPOCH, null);

	public RemoteKeys(IssuerHttp http, Clock clock) {
		this.http = http;
		this.clock = clock;
	}

	@Override
	public Optional<VerifyingKey> find(String keyId) {
		boolean known = this.current.keys().containsKey(keyId);
		if (!known) {
			this.fetching.lock();
			fetchIfDueAndUnlock(false);
		}
		// One request waits for the newer set, and the others go on with the old one.
		else if (isDue(true) && this.fetching.tryLock()) {
			fetchIfDueAndUnlock(true);
		}
		KeySet set = this.current;
		VerifyingKey key = set.keys().get(keyId);
		if (key == null && set.failure() != null) {
			throw new IssuerUnavailableException(set.failure(), null);
		}
		return Optional.ofNullable(key);
	}

	private boolean isDue(boolean keyKnown) {
		KeySet set = this.current;
		Duration wait = (keyKnown && set.failure() == null) ? MAX_AGE : PAUSE;
		return Math.abs(this.clock.millis() - set.askedAt().toEpochMilli()) >= wait.toMillis();
	}

	private void fetchIfDueAndUnlock(boolean keyKnown) {
		try {
			if (isDue(keyKnown)) {
				this.current = new KeySet(fetch(), this.clock.instant(), null);
			}
		}
		catch (IssuerUnavailableException ex) {
			logger.warn("The issuer's keys could not be fetched: " + ex.getMessage());
			this.current = new KeySet(this.current.keys(), this.clock.instant(), ex.getMessage());
		}
		finally {
			this.fetching.unlock();
		}
	}

	private Map<String, VerifyingKey> fetch() {
		IssuerHttp.Response response = this.http.get(KeySetRoute.PATH);
		if (response.status() != 200) {
			throw response.unusable();
		}
		try {
			Map<String, VerifyingKey> keys = new HashMap<>();
			for (JWK jwk : JWKSet.parse(response.json()).getKeys()) {
				if (jwk.getKeyID() != null && !KeyUse.ENCRYPTION.equals(jwk.getKeyUse())) {
					// RFC 8725 §3.1: one key, one algorithm.
					VerifyingKey.of(jwk)
						.filter((key) -> jwk.getAlgorithm() == null || jwk.getAlgorithm().equals(key.algorithm()))
						.ifPresent((key) -> keys.put(jwk.getKeyID(), key));
				}
			}
			return Map.copyOf(keys);
		}
		catch (ParseException | RuntimeException ex) {
			// Nimbus also throws unchecked exceptions, as for a null among the keys.
			throw response.unusable();
		}
	}

	/**
	 * The failure is that of the last fetch; the keys are then those of an earlier one.
	 */
	private record KeySet(Map<String, VerifyingKey> keys, Instant askedAt, @Nullable String failure) {
	}

}
