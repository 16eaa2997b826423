package dev.authstarter.token.internal;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

import com.nimbusds.jose.JWSAlgorithm;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.store.internal.MemoryStore;
import dev.authstarter.support.TestClock;
import org.aopalliance.intercept.MethodInterceptor;

import org.springframework.aop.framework.ProxyFactory;

/** Nodes' views of one key ring, on a store that counts reads and can be taken down. */
final class KeyRingCluster {

	static final Duration RECHECK = Duration.ofSeconds(10);

	static final Duration EVERY = Duration.ofDays(90);

	final TestClock clock = new TestClock();

	final AtomicInteger reads = new AtomicInteger();

	final AuthStore store;

	final AtomicInteger refusals = new AtomicInteger();

	/** Runs once, before the next compare-and-set. */
	final AtomicReference<Runnable> beforeReplace = new AtomicReference<>();

	volatile boolean down;

	KeyRingCluster() {
		ProxyFactory proxy = new ProxyFactory(new MemoryStore(this.clock));
		proxy.addAdvice((MethodInterceptor) (call) -> {
			if (this.down) {
				this.refusals.incrementAndGet();
				throw new StoreUnavailableException("down", null);
			}
			if (call.getMethod().getName().equals("replace")) {
				Optional.ofNullable(this.beforeReplace.getAndSet(null)).ifPresent(Runnable::run);
			}
			this.reads.addAndGet(call.getMethod().getName().equals("get") ? 1 : 0);
			return call.proceed();
		});
		this.store = (AuthStore) proxy.getProxy();
	}

	StoredKeys start() {
		return start(null);
	}

	StoredKeys start(String secret, String... previousSecrets) {
		return start(new KeyRingCipher(secret, List.of(previousSecrets), 1000), JWSAlgorithm.ES256);
	}

	StoredKeys start(KeyRingCipher cipher, JWSAlgorithm algorithm) {
		StoredKeys keys = new StoredKeys(this.store, cipher, new KeyRotation(algorithm, EVERY), RECHECK, this.clock);
		// Without the background thread, only the test's clock decides when the ring is
		// read.
		keys.close();
		return keys;
	}

	String stored() {
		return this.store.get(KeyRingRepository.KEY).orElseThrow();
	}

	String token(LocalKeys keys, Duration life) {
		return keys.signingKey(this.clock.instant().plus(life)).sign("{}");
	}

	String signer(LocalKeys keys) {
		return keys.signingKey(this.clock.instant().plusSeconds(60)).id();
	}

	static boolean accepts(LocalKeys keys, String token) {
		return SignedClaims.verify(token, keys).isPresent();
	}

}
