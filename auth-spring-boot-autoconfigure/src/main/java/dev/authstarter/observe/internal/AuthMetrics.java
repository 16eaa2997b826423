package dev.authstarter.observe.internal;

import java.util.Collection;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArraySet;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

import dev.authstarter.factor.FactorChangedEvent;
import dev.authstarter.internal.BoundedTagValues;
import dev.authstarter.session.SessionRefreshedEvent;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.signin.SignInFailedEvent;
import dev.authstarter.signin.SignedInEvent;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.resilience.StoreCircuitBreaker;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.FunctionTimer;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.binder.MeterBinder;

import org.springframework.context.event.EventListener;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/**
 * Counts the starter's events. No tag contains a subject, an address or a client id. Its
 * listeners run first, so that no other listener can prevent a count.
 */
public final class AuthMetrics implements MeterBinder {

	private final Set<MeterRegistry> registries = new CopyOnWriteArraySet<>();

	private final BoundedTagValues errors = new BoundedTagValues(Set.of());

	private final BoundedTagValues providers;

	private final Supplier<Optional<AuthStore>> store;

	public AuthMetrics(Collection<String> configuredProviders, Supplier<Optional<AuthStore>> store) {
		this.providers = new BoundedTagValues(configuredProviders);
		this.store = store;
	}

	@Override
	public void bindTo(MeterRegistry registry) {
		this.registries.add(registry);
		if (this.store.get().orElse(null) instanceof TimeLimitedStore guarded) {
			FunctionTimer
				.builder("auth.store.calls", guarded.circuitBreaker(), StoreCircuitBreaker::successes,
						StoreCircuitBreaker::successNanos, TimeUnit.NANOSECONDS)
				.description("Calls to the store that succeeded")
				.register(registry);
			FunctionCounter.builder("auth.store.failures", guarded.circuitBreaker(), StoreCircuitBreaker::failures)
				.description("Calls to the store that failed or timed out")
				.register(registry);
		}
	}

	@EventListener
	@Order(Ordered.HIGHEST_PRECEDENCE)
	void signedIn(SignedInEvent event) {
		count("auth.signins", "Sign-ins that created a session", "provider",
				this.providers.limit(event.session().provider().orElse("none")), "type", event.session().type());
	}

	@EventListener
	@Order(Ordered.HIGHEST_PRECEDENCE)
	void failed(SignInFailedEvent event) {
		count("auth.signin.failures", "Sign-in steps that failed with an error", "provider",
				this.providers.limit(event.provider()), "error", this.errors.limit(event.error()));
	}

	@EventListener
	@Order(Ordered.HIGHEST_PRECEDENCE)
	void refreshed(SessionRefreshedEvent event) {
		count("auth.session.refreshes", "Session cookie renewals and token refreshes", "type", event.session().type());
	}

	@EventListener
	@Order(Ordered.HIGHEST_PRECEDENCE)
	void revoked(SessionRevokedEvent event) {
		count("auth.session.revocations", "Sessions that were revoked before they expired", "reason",
				event.reason().name().toLowerCase(Locale.ROOT));
	}

	@EventListener
	@Order(Ordered.HIGHEST_PRECEDENCE)
	void factorChanged(FactorChangedEvent event) {
		count("auth.factor.changes", "Changes to passkeys and MFA factors", "change",
				event.change().name().toLowerCase(Locale.ROOT));
	}

	private void count(String name, String description, String... tags) {
		this.registries.forEach(
				(registry) -> Counter.builder(name).description(description).tags(tags).register(registry).increment());
	}

}
