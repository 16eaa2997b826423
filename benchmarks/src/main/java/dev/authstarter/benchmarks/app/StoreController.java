package dev.authstarter.benchmarks.app;

import java.util.stream.IntStream;

import dev.authstarter.account.Accounts;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.resilience.StoreCircuitBreaker;
import dev.authstarter.store.internal.resilience.TimeLimitedStore;

import org.springframework.context.annotation.Profile;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;

/** Lets a scenario block accounts and count store calls. */
@RestController
@Profile("store-calls")
class StoreController {

	private final Accounts accounts;

	private final StoreCircuitBreaker circuitBreaker;

	StoreController(Accounts accounts, AuthStore store) {
		this.accounts = accounts;
		this.circuitBreaker = ((TimeLimitedStore) store).circuitBreaker();
	}

	@PostMapping("/public/block")
	void block(@RequestParam int count) {
		IntStream.range(0, count).parallel().forEach((n) -> this.accounts.block("blocked-" + n, "Benchmark"));
	}

	/** The count of the metric {@code auth.store.calls}. */
	@GetMapping("/public/store-calls")
	long storeCalls() {
		return this.circuitBreaker.successes();
	}

}
