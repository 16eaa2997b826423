package dev.authstarter.token.internal;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

import com.nimbusds.jose.JWSAlgorithm;
import dev.authstarter.store.StoreUnavailableException;
import dev.authstarter.support.Race;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

class KeyRotationTests {

	private final KeyRingCluster cluster = new KeyRingCluster();

	private final StoredKeys one = this.cluster.start();

	private final StoredKeys two = this.cluster.start();

	private final String first = this.one.ids().get(0);

	private void advance(Duration duration) {
		this.cluster.clock.advance(duration);
	}

	@Test
	void nextKeyIsPublishedFifteenMinutesBeforeItSigns() {
		advance(KeyRingCluster.EVERY.minus(KeyRotation.PUBLISH_AHEAD).minus(KeyRingCluster.RECHECK));
		assertThat(this.one.published()).hasSize(1);
		advance(KeyRingCluster.RECHECK);
		assertThat(this.one.published()).hasSize(2).allMatch((key) -> !key.jwk().isPrivate());
		advance(KeyRotation.PUBLISH_AHEAD.minusSeconds(1));
		assertThat(this.cluster.signer(this.two)).isEqualTo(this.first);
		advance(Duration.ofSeconds(1));
		assertThat(List.of(this.cluster.signer(this.one), this.cluster.signer(this.two)))
			.containsOnly(this.one.ids().get(1));
	}

	@Test
	void keyThatFellDueDuringDowntimeIsStillPublishedInAdvance() {
		advance(Duration.ofDays(400));
		StoredKeys restarted = this.cluster.start();
		assertThat(restarted.ids()).hasSize(2);
		assertThat(this.cluster.signer(restarted)).isEqualTo(this.first);
	}

	@Test
	void nodesThatRaceAddOneKey() {
		List<StoredKeys> all = Stream.generate(this.cluster::start).limit(16).toList();
		advance(KeyRingCluster.EVERY);
		List<List<String>> seen = Race.run(all.size(), (i) -> all.get(i).ids());
		assertThat(seen).containsOnly(seen.get(0));
		assertThat(seen.get(0)).hasSize(2);
	}

	@Test
	void oldKeyVerifiesUntilItsLongestTokenHasExpiredAndThenGoes() {
		String apiKey = this.cluster.token(this.two, Duration.ofDays(1000));
		for (int day = 0; day < 1000; day++) {
			advance(Duration.ofDays(1));
			this.cluster.token(this.one, Duration.ofDays(7));
			assertThat(KeyRingCluster.accepts(this.one, apiKey)).as("day %d", day).isTrue();
		}
		assertThat(this.one.ids()).hasSizeBetween(2, 3);
		assertThat(this.cluster.stored()).as("only the signer's private part").containsOnlyOnce("\"d\":");
		advance(Duration.ofDays(2));
		assertThat(KeyRingCluster.accepts(this.one, apiKey)).isFalse();
	}

	@Test
	void manualRotationAddsOneKeyAndKeepsSealedValues() {
		String sealed = new Sealer(this.one::rootSecret).seal("flow", "value");
		this.one.rotate();
		this.two.rotate();
		assertThat(this.two.ids()).hasSize(2);
		advance(KeyRotation.PUBLISH_AHEAD);
		assertThat(this.cluster.signer(this.one)).isNotEqualTo(this.first);
		assertThat(new Sealer(this.two::rootSecret).open("flow", sealed, String.class)).contains("value");
	}

	@Test
	void newAlgorithmTakesOverLikeAnyNewKey() {
		String token = this.cluster.token(this.one, Duration.ofDays(7));
		StoredKeys changed = this.cluster.start(new KeyRingCipher(null, List.of()), JWSAlgorithm.RS256);
		assertThat(this.cluster.signer(changed)).isEqualTo(this.first);
		advance(KeyRotation.PUBLISH_AHEAD);
		assertThat(this.one.signingKey(this.cluster.clock.instant()).verifyingKey().algorithm())
			.isEqualTo(JWSAlgorithm.RS256);
		assertThat(KeyRingCluster.accepts(changed, token)).isTrue();
	}

	@Test
	void withdrawalRemovesTheKeyAndReplacesTheOtherSecrets() {
		String token = this.cluster.token(this.one, Duration.ofDays(7));
		byte[] root = this.one.rootSecret();
		this.one.rotate();
		List<String> leaked = this.one.ids();
		assertThat(this.one.withdraw("misspelt")).isFalse();
		assertThat(this.one.ids()).isEqualTo(leaked);
		assertThat(this.one.withdraw(this.first)).isTrue();
		assertThat(KeyRingCluster.accepts(this.one, token)).isFalse();
		assertThat(this.one.ids()).hasSize(1).doesNotContainAnyElementsOf(leaked);
		assertThat(this.one.rootSecret()).isNotEqualTo(root);
		assertThat(KeyRingCluster.accepts(this.two, this.cluster.token(this.one, Duration.ofDays(7))))
			.as("with no notice")
			.isTrue();
		assertThat(KeyRingCluster.accepts(this.two, token)).isFalse();
	}

	@Test
	void withdrawalOfAnOldKeyLeavesTheTokensOfOthers() {
		this.cluster.token(this.one, Duration.ofDays(7));
		this.one.rotate();
		advance(KeyRotation.PUBLISH_AHEAD);
		String token = this.cluster.token(this.one, Duration.ofDays(7));
		this.one.withdraw(this.first);
		assertThat(KeyRingCluster.accepts(this.one, token)).isTrue();
	}

	@Test
	void unknownKeyIdsAreLookedUpAtALimitedRate() {
		int before = this.cluster.reads.get();
		for (int i = 0; i < 100; i++) {
			assertThat(this.one.find("made-up-" + i)).isEmpty();
			advance(Duration.ofMillis(10));
		}
		assertThat(this.cluster.reads.get() - before).isEqualTo(4);
	}

	@Test
	void whileTheStoreIsDownKnownKeysWorkButAreNotExtended() {
		String token = this.cluster.token(this.one, Duration.ofDays(7));
		this.cluster.down = true;
		advance(KeyRingCluster.RECHECK);
		assertThat(KeyRingCluster.accepts(this.one, token)).isTrue();
		assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> this.one.find("perhaps-new"));
		assertThatExceptionOfType(StoreUnavailableException.class)
			.isThrownBy(() -> this.cluster.token(this.one, Duration.ofDays(365)));
		this.cluster.down = false;
		assertThat(KeyRingCluster.accepts(this.two, this.cluster.token(this.one, Duration.ofDays(365)))).isTrue();
	}

	@Test
	void runningNodePutsBackKeysThatTheStoreHasLost() {
		this.cluster.store.take(KeyRingRepository.KEY);
		advance(KeyRingCluster.RECHECK);
		this.one.ids();
		assertThat(this.cluster.start().ids()).containsExactly(this.first);
	}

	@Test
	void idleNodeRotatesInTheBackground() {
		String before = this.cluster.stored();
		try (StoredKeys idle = new StoredKeys(this.cluster.store, new KeyRingCipher(null, List.of()),
				new KeyRotation(JWSAlgorithm.ES256, KeyRingCluster.EVERY), Duration.ZERO, this.cluster.clock)) {
			advance(KeyRingCluster.EVERY);
			await().until(() -> !this.cluster.stored().equals(before));
			assertThat(idle.ids()).hasSize(2);
		}
	}

	@Test
	void withdrawalThatLosesARaceIsRetriedAndDropsThePendingKey() {
		this.cluster.beforeReplace.set(this.two::rotate);

		this.one.withdraw(this.first);

		assertThat(this.one.ids()).hasSize(1).doesNotContain(this.first);
		assertThat(this.cluster.stored()).doesNotContain(this.first);
	}

	@Test
	void requestsDoNotReadAStoreThatIsDown() {
		this.cluster.down = true;

		for (int i = 0; i < 5; i++) {
			advance(KeyRingCluster.RECHECK);
			assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> this.one.find("perhaps-new"));
		}

		assertThat(this.cluster.refusals).hasValue(1);
	}

	@Test
	void anotherThreadCanChangeTheKeysAfterALookUpAndAChange() {
		this.one.find("made-up");
		this.one.rotate();

		assertThat(CompletableFuture.supplyAsync(() -> this.one.withdraw(this.first)))
			.succeedsWithin(Duration.ofSeconds(30))
			.isEqualTo(true);
	}

	@Test
	void interruptedThreadChangesNothingAndStaysInterrupted() {
		Thread.currentThread().interrupt();

		Throwable refusal = catchThrowable(this.one::rotate);

		assertThat(Thread.interrupted()).isTrue();
		assertThat(refusal).isInstanceOf(StoreUnavailableException.class);
		assertThat(this.one.ids()).hasSize(1);
	}

	@Test
	void requestDoesNotReadTheRingWhileAnotherThreadChangesIt() {
		this.cluster.beforeReplace.set(() -> {
			int before = this.cluster.reads.get();
			advance(KeyRingCluster.RECHECK);
			assertThat(CompletableFuture.supplyAsync(this.one::ids)).succeedsWithin(Duration.ofSeconds(30))
				.isEqualTo(List.of(this.first));
			assertThat(this.cluster.reads).hasValue(before);
		});

		this.one.rotate();

		assertThat(this.one.ids()).hasSize(2);
	}

}
