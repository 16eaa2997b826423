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

class RotationTests {

	private final Nodes nodes = new Nodes();

	private final StoredKeys one = this.nodes.start();

	private final StoredKeys two = this.nodes.start();

	private final String first = this.one.ids().get(0);

	private void advance(Duration duration) {
		this.nodes.clock.advance(duration);
	}

	@Test
	void nextKeyIsPublishedFifteenMinutesBeforeItSigns() {
		advance(Nodes.EVERY.minus(Rotation.NOTICE).minus(Nodes.RECHECK));
		assertThat(this.one.published()).hasSize(1);
		advance(Nodes.RECHECK);
		assertThat(this.one.published()).hasSize(2).allMatch((key) -> !key.jwk().isPrivate());
		advance(Rotation.NOTICE.minusSeconds(1));
		assertThat(this.nodes.signer(this.two)).isEqualTo(this.first);
		advance(Duration.ofSeconds(1));
		assertThat(List.of(this.nodes.signer(this.one), this.nodes.signer(this.two)))
			.containsOnly(this.one.ids().get(1));
	}

	@Test
	void keyThatFellDueDuringALongStopStillGetsItsNotice() {
		advance(Duration.ofDays(400));
		StoredKeys restarted = this.nodes.start();
		assertThat(restarted.ids()).hasSize(2);
		assertThat(this.nodes.signer(restarted)).isEqualTo(this.first);
	}

	@Test
	void nodesThatRaceAddOneKey() {
		List<StoredKeys> all = Stream.generate(this.nodes::start).limit(16).toList();
		advance(Nodes.EVERY);
		List<List<String>> seen = Race.run(all.size(), (i) -> all.get(i).ids());
		assertThat(seen).containsOnly(seen.get(0));
		assertThat(seen.get(0)).hasSize(2);
	}

	@Test
	void oldKeyVerifiesUntilItsLongestTokenHasExpiredAndThenGoes() {
		String apiKey = this.nodes.token(this.two, Duration.ofDays(1000));
		for (int day = 0; day < 1000; day++) {
			advance(Duration.ofDays(1));
			this.nodes.token(this.one, Duration.ofDays(7));
			assertThat(Nodes.accepts(this.one, apiKey)).as("day %d", day).isTrue();
		}
		assertThat(this.one.ids()).hasSizeBetween(2, 3);
		assertThat(this.nodes.stored()).as("only the signer's private part").containsOnlyOnce("\"d\":");
		advance(Duration.ofDays(2));
		assertThat(Nodes.accepts(this.one, apiKey)).isFalse();
	}

	@Test
	void rotationByHandAddsOneKeyAndKeepsSealedValues() {
		String sealed = new Sealer(this.one::rootSecret).seal("flow", "value");
		this.one.rotate();
		this.two.rotate();
		assertThat(this.two.ids()).hasSize(2);
		advance(Rotation.NOTICE);
		assertThat(this.nodes.signer(this.one)).isNotEqualTo(this.first);
		assertThat(new Sealer(this.two::rootSecret).open("flow", sealed, String.class)).contains("value");
	}

	@Test
	void newAlgorithmTakesOverLikeAnyNewKey() {
		String token = this.nodes.token(this.one, Duration.ofDays(7));
		StoredKeys changed = this.nodes.start(new RingCipher(null, List.of()), JWSAlgorithm.RS256);
		assertThat(this.nodes.signer(changed)).isEqualTo(this.first);
		advance(Rotation.NOTICE);
		assertThat(this.one.signingKey(this.nodes.clock.instant()).algorithm()).isEqualTo(JWSAlgorithm.RS256);
		assertThat(Nodes.accepts(changed, token)).isTrue();
	}

	@Test
	void withdrawalEndsAKeyAndAllThatLayBesideIt() {
		String token = this.nodes.token(this.one, Duration.ofDays(7));
		byte[] root = this.one.rootSecret();
		this.one.rotate();
		List<String> leaked = this.one.ids();
		assertThat(this.one.withdraw("misspelt")).isFalse();
		assertThat(this.one.ids()).isEqualTo(leaked);
		assertThat(this.one.withdraw(this.first)).isTrue();
		assertThat(Nodes.accepts(this.one, token)).isFalse();
		assertThat(this.one.ids()).hasSize(1).doesNotContainAnyElementsOf(leaked);
		assertThat(this.one.rootSecret()).isNotEqualTo(root);
		assertThat(Nodes.accepts(this.two, this.nodes.token(this.one, Duration.ofDays(7)))).as("with no notice")
			.isTrue();
		assertThat(Nodes.accepts(this.two, token)).isFalse();
	}

	@Test
	void withdrawalOfAnOldKeyLeavesTheTokensOfOthers() {
		this.nodes.token(this.one, Duration.ofDays(7));
		this.one.rotate();
		advance(Rotation.NOTICE);
		String token = this.nodes.token(this.one, Duration.ofDays(7));
		this.one.withdraw(this.first);
		assertThat(Nodes.accepts(this.one, token)).isTrue();
	}

	@Test
	void unknownKeyIdsAreLookedUpAtALimitedRate() {
		int before = this.nodes.reads.get();
		for (int i = 0; i < 100; i++) {
			assertThat(this.one.find("made-up-" + i)).isEmpty();
			advance(Duration.ofMillis(10));
		}
		assertThat(this.nodes.reads.get() - before).isEqualTo(4);
	}

	@Test
	void whileTheStoreIsDownKnownKeysWorkAndNothingIsPromised() {
		String token = this.nodes.token(this.one, Duration.ofDays(7));
		this.nodes.down = true;
		advance(Nodes.RECHECK);
		assertThat(Nodes.accepts(this.one, token)).isTrue();
		assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> this.one.find("perhaps-new"));
		assertThatExceptionOfType(StoreUnavailableException.class)
			.isThrownBy(() -> this.nodes.token(this.one, Duration.ofDays(365)));
		this.nodes.down = false;
		assertThat(Nodes.accepts(this.two, this.nodes.token(this.one, Duration.ofDays(365)))).isTrue();
	}

	@Test
	void runningNodePutsBackKeysThatTheStoreHasLost() {
		this.nodes.store.take(RingStore.KEY);
		advance(Nodes.RECHECK);
		this.one.ids();
		assertThat(this.nodes.start().ids()).containsExactly(this.first);
	}

	@Test
	void idleNodeRotatesInTheBackground() {
		String before = this.nodes.stored();
		try (StoredKeys idle = new StoredKeys(this.nodes.store, new RingCipher(null, List.of()),
				new Rotation(JWSAlgorithm.ES256, Nodes.EVERY), Duration.ZERO, this.nodes.clock)) {
			advance(Nodes.EVERY);
			await().until(() -> !this.nodes.stored().equals(before));
			assertThat(idle.ids()).hasSize(2);
		}
	}

	@Test
	void withdrawalThatLosesARaceIsMadeAgainAndTakesTheWaitingKeyAlong() {
		this.nodes.beforeReplace.set(this.two::rotate);

		this.one.withdraw(this.first);

		assertThat(this.one.ids()).hasSize(1).doesNotContain(this.first);
		assertThat(this.nodes.stored()).doesNotContain(this.first);
	}

	@Test
	void requestsLeaveAStoreThatIsDownAlone() {
		this.nodes.down = true;

		for (int i = 0; i < 5; i++) {
			advance(Nodes.RECHECK);
			assertThatExceptionOfType(StoreUnavailableException.class).isThrownBy(() -> this.one.find("perhaps-new"));
		}

		assertThat(this.nodes.refusals).hasValue(1);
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
		this.nodes.beforeReplace.set(() -> {
			int before = this.nodes.reads.get();
			advance(Nodes.RECHECK);
			assertThat(CompletableFuture.supplyAsync(this.one::ids)).succeedsWithin(Duration.ofSeconds(30))
				.isEqualTo(List.of(this.first));
			assertThat(this.nodes.reads).hasValue(before);
		});

		this.one.rotate();

		assertThat(this.one.ids()).hasSize(2);
	}

}
