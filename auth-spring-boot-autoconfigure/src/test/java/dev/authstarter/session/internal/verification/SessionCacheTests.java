package dev.authstarter.session.internal.verification;

import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Race;
import dev.authstarter.support.TestClock;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.awaitility.Awaitility.await;

class SessionCacheTests {

	private final TestClock clock = new TestClock();

	private final AtomicInteger reads = new AtomicInteger();

	private final AtomicReference<SessionRow> stored = new AtomicReference<>(row("{}"));

	private volatile Runnable duringRead = () -> {
	};

	private volatile Runnable afterRead = () -> {
	};

	private final SessionCache cache = new SessionCache((id) -> {
		this.reads.incrementAndGet();
		Optional<SessionRow> row = Optional.ofNullable(this.stored.get());
		this.duringRead.run();
		return row.map(Json::write);
	}, null, Duration.ofSeconds(10), this.clock);

	private static SessionRow row(String properties) {
		return new SessionRow("sid", "ada", "user", properties, SessionRow.Delivery.COOKIE, 60, 100, 100, 160,
				SessionRow.Source.APPLICATION, null, null);
	}

	private static SessionTokenClaims token(String properties, long issuedAt) {
		return new SessionTokenClaims("kid", "iss", List.of(), "user", properties,
				SessionRow.digest("user", properties), "ada", "sid", issuedAt, 0, 160, List.of(), issuedAt, false,
				Assurance.NONE, null);
	}

	@Test
	void parallelRequestsCauseOneRead() {
		assertThat(overlapping(token("{}", 100))).containsOnly(true);
		assertThat(this.reads).hasValue(1);
		this.clock.advance(Duration.ofSeconds(10));
		assertThat(overlapping(token("{}", 100))).containsOnly(true);
		assertThat(this.reads).hasValue(2);
	}

	@Test
	void parallelRequestsThatNoticeAChangedRecordShareTheSecondRead() {
		SessionRow changed = row("{\"new\":1}");
		this.afterRead = () -> this.stored.set(changed);
		assertThat(overlapping(token(changed.properties(), 101))).containsOnly(true);
		assertThat(this.reads).hasValue(2);
	}

	/** Holds each read until all other requests have either finished or are waiting. */
	private List<Boolean> overlapping(SessionTokenClaims token) {
		Set<Thread> started = ConcurrentHashMap.newKeySet();
		this.duringRead = () -> {
			await().pollInterval(Duration.ofMillis(2))
				.until(() -> started.size() == 16
						&& started.stream().noneMatch((thread) -> thread.getState() == Thread.State.RUNNABLE));
			this.afterRead.run();
		};
		return Race.run(16, (index) -> {
			started.add(Thread.currentThread());
			return this.cache.isActive("", token);
		});
	}

	@Test
	void revocationElsewhereIsSeenAfterRecheck() {
		this.cache.isActive("", token("{}", 100));
		this.stored.set(null);
		this.clock.advance(Duration.ofMillis(9999));
		assertThat(this.cache.isActive("", token("{}", 100))).isTrue();
		this.clock.advance(Duration.ofMillis(1));
		assertThat(this.cache.isActive("", token("{}", 100))).isFalse();
	}

	@Test
	void recordChangedElsewhereEndsOldTokensAfterRecheck() {
		this.cache.isActive("", token("{}", 100));
		this.clock.advance(Duration.ofSeconds(10));
		assertThat(this.cache.isActive("", token("{}", 100))).isTrue();
		this.stored.set(row("{\"new\":1}"));
		this.clock.advance(Duration.ofSeconds(10));
		assertThat(this.cache.isActive("", token("{}", 100))).isFalse();
	}

	@Test
	void readThatRacesWithARevocationIsNotCached() {
		this.duringRead = () -> {
			this.stored.set(null);
			this.cache.evict("sid");
		};
		this.cache.isActive("", token("{}", 100));
		assertThat(this.cache.isActive("", token("{}", 100))).isFalse();
	}

	@Test
	void recordChangedElsewhereIsSeenAtOnceButAnOldTokenForcesNoRead() {
		this.cache.isActive("", token("{}", 100));
		assertThat(this.cache.isActive("", token("{\"old\":1}", 99))).isFalse();
		assertThat(this.reads).hasValue(1);
		this.stored.set(row("{\"new\":1}"));
		assertThat(this.cache.isActive("", token("{\"new\":1}", 101))).isTrue();
	}

	@Test
	void failureIsThrownAndNotCached() {
		this.duringRead = () -> {
			throw new StoreUnavailableException("down", null);
		};
		assertThatExceptionOfType(StoreUnavailableException.class)
			.isThrownBy(() -> this.cache.isActive("", token("{}", 100)));
		this.duringRead = () -> {
		};
		assertThat(this.cache.isActive("", token("{}", 100))).isTrue();
	}

	@Test
	void graceIsForThePreviousRecordAlone() {
		long now = this.clock.instant().getEpochSecond();
		this.stored.set(row("{\"v\":1}").renewed(new SessionCodec.Encoded("user", "{\"v\":2}", "ada"), now, now + 60));

		assertThat(this.cache.isActive("", token("{\"v\":1}", 100))).isTrue();
		assertThat(this.cache.isActive("", token("{\"v\":0}", 100))).isFalse();
	}

	@Test
	void graceFollowsAChangeOfTypeAndOutlastsARenewalThatChangesNothing() {
		long now = this.clock.instant().getEpochSecond();
		SessionCodec.Encoded admin = new SessionCodec.Encoded("admin", "{}", "ada");
		this.stored.set(row("{}").renewed(admin, now, now + 60).renewed(admin, now, now + 60));

		assertThat(this.cache.isActive("", token("{}", 100))).isTrue();
	}

	@Test
	void readThatHangsDoesNotHoldUpTheNextRecheck() {
		this.duringRead = () -> {
			this.duringRead = () -> {
			};
			this.clock.advance(Duration.ofSeconds(10));
			assertThat(CompletableFuture.supplyAsync(() -> this.cache.isActive("", token("{}", 100))))
				.succeedsWithin(Duration.ofSeconds(10))
				.isEqualTo(true);
		};

		assertThat(this.cache.isActive("", token("{}", 100))).isTrue();
		assertThat(this.reads).hasValue(2);
	}

}
