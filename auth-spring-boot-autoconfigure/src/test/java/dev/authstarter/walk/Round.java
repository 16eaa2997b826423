package dev.authstarter.walk;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import dev.authstarter.provider.password.PasswordStore;
import dev.authstarter.support.TestApp;

/** New people and browsers, and the moves that one seed chooses for them. */
final class Round {

	static final int MOVES = 150;

	private static final int MAX_TRIES = 20;

	private static final List<Duration> WAITS = List.of(Duration.ofSeconds(40), Duration.ofMinutes(2),
			Duration.ofMinutes(6), Duration.ofMinutes(11), Duration.ofMinutes(16), Duration.ofMinutes(31),
			Duration.ofHours(2), Duration.ofDays(3), Duration.ofDays(8), Duration.ofDays(15));

	/** Each move is in it as often as its weight says. */
	private final List<Runnable> deck = new ArrayList<>();

	/** A move stays in it until it can be made, so that rare ones come up too. */
	private final List<Runnable> hand = new ArrayList<>();

	private final WalkContext context;

	private final ImpersonationMoves impersonations;

	private final long seed;

	Round(Site site, long seed, Map<Coverage, Integer> tally) {
		this.context = new WalkContext(site, seed, tally);
		this.seed = seed;
		TokenMoves tokens = new TokenMoves(this.context);
		SignInMoves signIns = new SignInMoves(this.context, tokens);
		AccountMoves account = new AccountMoves(this.context);
		LifecycleMoves lifecycle = new LifecycleMoves(this.context, account);
		this.impersonations = new ImpersonationMoves(this.context);
		SignOutMoves signOuts = new SignOutMoves(this.context);
		for (SignInMethod method : SignInMethod.values()) {
			add((method == SignInMethod.PASSKEY || method == SignInMethod.RESET) ? 8 : 5, () -> signIns.signIn(method));
		}
		add(20, signIns::recall);
		add(3, signIns::stepUp);
		add(13, signIns::resume);
		add(3, account::addApp);
		add(6, account::addPasskey);
		add(3, account::requirePasskey);
		add(3, account::removePasskey);
		add(2, account::renewRecoveryCodes);
		add(3, account::turnOff);
		add(3, lifecycle::changePassword);
		add(3, lifecycle::changeEmail);
		add(1, lifecycle::block);
		add(12, lifecycle::unblock);
		add(1, lifecycle::delete);
		add(3, this.impersonations::begin);
		add(3, tokens::redeemLate);
		add(6, tokens::refresh);
		add(5, tokens::replayRefreshToken);
		add(2, tokens::replayCode);
		add(2, tokens::revoke);
		add(2, signOuts::logout);
		add(2, signOuts::endSessionWithNoHint);
		add(2, signOuts::endSession);
		add(3, signOuts::signOutOneDevice);
		add(2, signOuts::signOutOthers);
		add(2, signOuts::withdrawConsent);
		add(2, signOuts::revokeAll);
		add(5, () -> this.context.pass(this.context.pick(WAITS)));
		add(9, this::changeNode);
	}

	private void add(int weight, Runnable move) {
		IntStream.range(0, weight).forEach((i) -> this.deck.add(move));
	}

	/** Gives the story of what went wrong, if anything did. */
	Optional<String> play() {
		try {
			begin();
			InvariantChecks invariantChecks = new InvariantChecks(this.context);
			for (int move = 1; move <= MOVES; move++) {
				this.context.journal.add("Move " + move);
				this.context.site.reset();
				this.context.tick();
				makeAMove();
				invariantChecks.all();
				this.impersonations.check();
			}
			return Optional.empty();
		}
		catch (AssertionError | RuntimeException ex) {
			this.context.site.faults.disarm();
			String where = Stream.of(ex.getStackTrace())
				.filter((frame) -> frame.getClassName().startsWith(getClass().getPackageName()))
				.limit(4)
				.map((frame) -> "\n  at " + frame)
				.collect(Collectors.joining());
			return Optional.of("%s%nSeed %d: %s%s%nPlay it again with -Dwalk.seed=%2$d -Dwalk.rounds=1"
				.formatted(String.join("\n", this.context.journal), this.seed, ex, where));
		}
	}

	private void begin() {
		// An app's periods and the limits' windows fall alike whenever a seed is played.
		Instant now = this.context.now();
		this.context.site.clock()
			.advance(Duration.between(now, now.truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(2))));
		for (String name : List.of("ada", "bob")) {
			Person person = new Person(name, this.seed);
			this.context.node.bean(PasswordStore.class).add(person.email, person.password);
			this.context.site.users.put(person.email, person.subject());
			this.context.model.people.add(person);
		}
		for (String name : List.of("laptop", "phone", "tablet", "kiosk")) {
			this.context.model.browsers.add(new Browser(name, this.context.newVisitor()));
		}
	}

	/** One that is given up before its first request does not count. */
	private void makeAMove() {
		int lines = this.context.journal.size();
		for (int tries = 1;; tries++) {
			if (this.hand.isEmpty() || tries % MAX_TRIES == 0) {
				this.hand.addAll(this.deck);
			}
			Runnable move = this.context.pick(this.hand);
			try {
				move.run();
			}
			catch (WalkContext.GivenUp ex) {
				// Whatever it did has been told to the model.
			}
			if (this.context.journal.size() > lines) {
				this.hand.remove(move);
				return;
			}
		}
	}

	/** A revocation may take this long to reach the other node. */
	private void changeNode() {
		List<TestApp> nodes = this.context.site.nodes;
		this.context.node = nodes.get(1 - nodes.indexOf(this.context.node));
		this.context.model.browsers.forEach((browser) -> this.context.connect(browser.visitor));
		this.context.journal.add("the other node takes over");
		this.context.outwaitCaches();
		this.context.saw(Coverage.OTHER_NODE);
	}

}
