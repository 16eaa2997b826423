package dev.authstarter.observe.internal;

import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreFormat;

import org.springframework.boot.health.contributor.Health;
import org.springframework.boot.health.contributor.HealthIndicator;

/** Up while the store answers a read. */
record StoreHealthIndicator(AuthStore store) implements HealthIndicator {

	@Override
	public Health health() {
		try {
			return Health.up().withDetail("format", this.store.get(StoreFormat.KEY).orElse("unknown")).build();
		}
		catch (RuntimeException ex) {
			return Health.down(ex).build();
		}
	}

}
