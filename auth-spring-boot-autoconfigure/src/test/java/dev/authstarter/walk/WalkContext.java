package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.function.Predicate;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.factor.Factor;
import dev.authstarter.factor.Factors;
import dev.authstarter.fixtures.FaultInjector;
import dev.authstarter.fixtures.Shop;
import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.Answer;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * What the moves of one round share: the dice, the model, and the line to the current
 * node, which keeps the journal and now and then fails a call to the store.
 */
final class WalkContext {

	private static final String OUTAGE = "an outage after any ";

	private static final List<String> LAST_CALLS = List.of("take session", "putIfAbsent session", "replace session",
			"replace factors", "take parked", "take sign-in", "take consent", "replace password", "replace device");

	final Model model = new Model();

	final List<String> journal = new ArrayList<>();

	final Site site;

	TestApp node;

	/** Whether the store may have failed during the last request. */
	boolean sabotaged;

	private final Random dice;

	private final Map<Coverage, Integer> tally;

	private final int failurePercent;

	WalkContext(Site site, long seed, Map<Coverage, Integer> tally) {
		this.site = site;
		this.node = site.nodes.get(0);
		// Neighbouring seeds would begin with nearly the same numbers.
		this.dice = new Random(seed * 0x9E3779B97F4A7C15L);
		this.tally = tally;
		this.failurePercent = pick(List.of(5, 15, 30));
	}

	int roll(int sides) {
		return this.dice.nextInt(sides);
	}

	boolean chance(int percent) {
		return roll(100) < percent;
	}

	/** With nothing to choose from, the move is given up. */
	<T> T pick(List<T> choices) {
		if (choices.isEmpty()) {
			throw new GivenUp();
		}
		return choices.get(roll(choices.size()));
	}

	<T> T pick(Stream<T> choices) {
		return pick(choices.toList());
	}

	/** Mostly one of the favoured, if there is any. */
	<T> T prefer(List<T> choices, Predicate<T> favoured) {
		List<T> best = choices.stream().filter(favoured).toList();
		return pick((chance(85) && !best.isEmpty()) ? best : choices);
	}

	Instant now() {
		return this.site.clock().instant();
	}

	/** No two moves are made in the same second. */
	void tick() {
		advance(Duration.ofSeconds(1));
	}

	void pass(Duration time) {
		advance(time);
		this.journal.add(time + " pass");
	}

	private void advance(Duration time) {
		this.site.clock().advance(time);
		this.model.browsers.forEach((browser) -> browser.dropExpiredCookies(now()));
	}

	void saw(Coverage coverage) {
		this.tally.merge(coverage, 1, Integer::sum);
	}

	Visitor newVisitor() {
		return connect(new Visitor(this.site.url("")));
	}

	Visitor connect(Visitor visitor) {
		return visitor.reaching(this.site.url(""), this.node.url(""));
	}

	/** The link or code that was mailed last. */
	String mailed() {
		return this.node.bean(Shop.class).recordingMessageSender.last().secret();
	}

	boolean isStored(Person person, SoftPasskey passkey) {
		return factors(person).stream().anyMatch((factor) -> factor.id().equals(passkey.id));
	}

	List<Factor> factors(Person person) {
		return this.node.bean(Factors.class).list(person.subject());
	}

	String storedPassword(Person person) {
		return this.node.bean(PasswordStore.class).find(person.email).orElseThrow();
	}

	/**
	 * Makes a request, and follows it while it stays on the auth routes.
	 * @return empty if the store was made to fail and the answer said so
	 */
	Optional<Answer> send(String what, Supplier<Answer> request) {
		String failure = sabotage();
		Answer answer = keepCookies(request.get());
		for (int hops = 0; hops < 8 && Objects.toString(answer.location()).startsWith(this.site.url("/auth")); hops++) {
			answer = keepCookies(answer.visitor().get(answer.location()));
		}
		Optional<String> failed = this.site.faults.disarm();
		boolean mayFail = failed.isPresent() || failure.startsWith(OUTAGE);
		this.sabotaged = mayFail;
		this.journal.add(what + " -> " + summary(answer) + (mayFail ? " [" + failed.orElse("") + failure + "]" : ""));
		if (mayFail && (answer.status() == 503
				|| Objects.toString(answer.location()).contains("error=temporarily_unavailable"))) {
			saw(Coverage.UNAVAILABLE);
			return Optional.empty();
		}
		assertThat(answer.status()).as("the status").isLessThan(500);
		assertThat(Objects.toString(answer.location())).doesNotContain("server_error", "temporarily_unavailable");
		failed.ifPresent((name) -> saw(Coverage.FAILURE_ABSORBED));
		return Optional.of(answer);
	}

	/** Says what the next request will meet, if it makes that call at all. */
	private String sabotage() {
		FaultInjector faults = this.site.faults;
		faults.arm(-1, false);
		if (!chance(this.failurePercent)) {
			return "";
		}
		if (chance(20)) {
			String last = pick(LAST_CALLS);
			faults.failAllAfter(last);
			return OUTAGE + last;
		}
		boolean afterEffect = chance(50);
		faults.arm(roll(pick(List.of(6, 20, 60))), afterEffect);
		return afterEffect ? " lost its reply" : " failed";
	}

	private Answer keepCookies(Answer answer) {
		this.model.browsers.stream()
			.filter((browser) -> browser.visitor == answer.visitor())
			.forEach((browser) -> browser.noteCookies(answer, now()));
		return answer;
	}

	/** For a step that changes nothing in the model, and must work unless it gets 503. */
	Answer prepare(String what, Supplier<Answer> request) {
		Answer answer = send(what, request).orElseThrow(GivenUp::new);
		assertThat(answer.status()).as("the status").isLessThan(400);
		return answer;
	}

	/** For an ending, which is sure if it was not answered with 503. */
	Expectation order(String what, Supplier<Answer> request, Coverage success) {
		Optional<Answer> answer = send(what, request);
		if (answer.isEmpty()) {
			outwaitCaches();
			return Expectation.MAYBE;
		}
		assertThat(answer.get().status()).as("the status").isLessThan(400);
		saw(success);
		return Expectation.YES;
	}

	/** A node may go on trusting a session whose deletion got no reply. */
	void outwaitCaches() {
		pass(Site.RECHECK);
	}

	private static String summary(Answer answer) {
		if (answer.location() != null) {
			return answer.location().replaceFirst("\\?.*", " ")
					+ Answer.query(answer.location()).getOrDefault("error", "");
		}
		return answer.status() + " " + ((answer.status() >= 400) ? answer.error() : "");
	}

	/** The move cannot be made, or cannot go on. */
	static final class GivenUp extends RuntimeException {

		private static final long serialVersionUID = 1;

	}

}
