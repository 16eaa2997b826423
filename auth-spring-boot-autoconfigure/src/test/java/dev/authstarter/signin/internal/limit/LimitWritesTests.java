package dev.authstarter.signin.internal.limit;

import java.time.Duration;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.fixtures.InterceptingStore;
import dev.authstarter.fixtures.ScriptedProvider;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.RateLimitException;
import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.mock.web.MockHttpServletRequest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

/** Past any limit, a request costs the store only reads. */
class LimitWritesTests extends ShopTests {

	private final InterceptingStore store = new InterceptingStore();

	private final ScriptedProvider provider = new ScriptedProvider("scripted");

	private final Address address = Address.ofNormalised("ada@example.com");

	@Override
	protected TestApp.Builder configure() {
		return this.store.into(Shop.app())
			.bean(Provider.class, this.provider)
			.properties("auth.limits.requests-per-ip=30", "auth.keys.algorithm=ES256");
	}

	private AccountRateLimiter limits() {
		return this.app.bean(AccountRateLimiter.class);
	}

	Stream<Arguments> charges() {
		return Stream.of(charge("request", 30, (flow) -> limits().request(flow.request())),
				charge("request, then message", 5, (flow) -> flow.rateLimiter().message(this.address.value())),
				charge("request, then password", 10, (flow) -> limits().passwordGuess(flow, this.address.value())),
				charge("request, then attempt", 5, (flow) -> limits().codeGuess(flow, this.address, "challenge")),
				charge("request and attempt, then code", 20,
						(flow) -> limits().codeGuess(flow, this.address, Bytes.randomText(16))),
				charge("request before message", 30,
						(flow) -> flow.rateLimiter().message(Bytes.randomText(9) + "@example.com")));
	}

	private static Arguments charge(String name, int allowed, Consumer<Flow> charge) {
		return Arguments.argumentSet(name, allowed, charge);
	}

	private void script(Consumer<Flow> charge) {
		this.provider.script = (flow) -> {
			charge.accept(flow);
			return ScriptedProvider.SHOW_ID.apply(flow);
		};
	}

	private Answer send() {
		return this.app.visitor().post("/auth/scripted/authorize");
	}

	private void assertNoWrite() {
		assertThat(this.store.calls).filteredOn((call) -> call.endsWith(" limit"))
			.isNotEmpty()
			.allMatch((call) -> call.startsWith("get ") || call.startsWith("list "));
	}

	@ParameterizedTest
	@MethodSource("charges")
	void refusalWritesNothing(int allowed, Consumer<Flow> charge) {
		script(charge);
		assertThat(IntStream.range(0, allowed).map((i) -> send().status())).containsOnly(200);
		this.store.calls.clear();
		assertThat(send().status()).isEqualTo(429);
		assertNoWrite();
	}

	@ParameterizedTest
	@MethodSource("charges")
	void requestThatAnotherOvertakesAfterItsReadIsStillRefused(int allowed, Consumer<Flow> charge) {
		script(charge);
		IntStream.range(1, allowed).forEach((i) -> send());
		List<Integer> overtaking = new CopyOnWriteArrayList<>();
		this.store.before("increment limit", () -> overtaking.add(send().status()));
		assertThat(send().status()).isEqualTo(429);
		assertThat(overtaking).containsExactly(200);
	}

	@Test
	void refusalTellsWhatIsLeftOfTheWindow() {
		script((flow) -> flow.rateLimiter().message(this.address.value()));
		IntStream.range(0, 5).forEach((i) -> send());
		advance(Duration.ofMinutes(5));
		assertThat(send().header("Retry-After")).isEqualTo("600");
	}

	@Test
	void networkPastItsLimitWritesNothingToItsBlock() {
		MockHttpServletRequest request = new MockHttpServletRequest();
		request.setRemoteAddr("2001:db8::1");
		IntStream.range(0, 30).forEach((i) -> limits().request(request));
		this.store.calls.clear();
		assertThatExceptionOfType(RateLimitException.class).isThrownBy(() -> limits().request(request));
		assertNoWrite();
	}

}
