package dev.authstarter.internal.remote;

import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.support.Race;
import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

class SharedCallsTests {

	@Test
	void getWhenTwentyRequestsWaitThenRejectsTheNext() {
		SharedCalls<String> calls = SharedCalls.whileRunning("It");
		CompletableFuture<String> call = new CompletableFuture<String>().orTimeout(30, TimeUnit.SECONDS);
		assertThat(Race.run(22, (i) -> {
			try {
				return calls.get("key", call::join);
			}
			catch (OutboundException ex) {
				call.complete("answered");
				return "refused";
			}
		})).containsOnlyOnce("refused").contains("answered");
		assertThat(calls.contains("key")).isFalse();
	}

	@Test
	void getWhenCallFailsThenThrowsItsExceptionAndKeepsOnlyALaterResult() {
		SharedCalls<String> calls = new SharedCalls<>("It", Caffeine.newBuilder(), (result) -> true);
		IllegalStateException failure = new IllegalStateException();
		assertThatThrownBy(() -> calls.get("key", () -> {
			throw failure;
		})).isSameAs(failure);
		assertThat(calls.get("key", () -> "first")).isEqualTo("first");
		assertThat(calls.get("key", () -> "second")).isEqualTo("first");
	}

}
