package dev.authstarter.signin.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.SignInException;
import dev.authstarter.token.internal.Sealer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Keeps each flow in a sealed cookie. There are only a few cookie names, so even twenty
 * tabs that start at the same moment cannot fill the request header.
 */
public final class FlowCookies {

	public static final Duration LIFETIME = Duration.ofMinutes(30);

	/** Longer than the flow, so that a late visitor is told that it expired. */
	private static final Duration COOKIE_LIFETIME = Duration.ofHours(2);

	private static final int SLOTS = 6;

	/** With a usual session cookie beside them, the header stays under 4 KB. */
	private static final int BUDGET_BYTES = 2900;

	private static final String PURPOSE = "flow cookie";

	private final List<CookieSpec> slots;

	private final Sealer sealer;

	private final Clock clock;

	public FlowCookies(Site site, Sealer sealer, Clock clock) {
		// None lets a provider post the callback, but browsers take it only with Secure.
		String sameSite = site.origin().secure() ? "None" : "Lax";
		this.slots = IntStream.range(0, SLOTS)
			.mapToObj((slot) -> CookieSpec.of(site, "auth-flow-" + slot, sameSite, null))
			.toList();
		this.sealer = sealer;
		this.clock = clock;
	}

	Jar open(HttpServletRequest request, HttpServletResponse response) {
		List<Held> held = new ArrayList<>();
		for (CookieSpec slot : this.slots) {
			slot.values(request)
				.stream()
				.findFirst()
				.ifPresent((value) -> held.add(new Held(slot, size(slot, value),
						this.sealer.open(PURPOSE, value, FlowState.class).orElseGet(FlowState::new))));
		}
		held.sort(Comparator.comparingLong((Held cookie) -> cookie.flow().sequence).reversed());
		return new Jar(held, response);
	}

	private static int size(CookieSpec slot, String value) {
		return slot.name().length() + value.length() + "=; ".length();
	}

	/**
	 * A cookie that cannot be opened has a blank flow, which is the first to make room.
	 */
	private record Held(CookieSpec slot, int size, FlowState flow) {
	}

	/** One request's flow cookies. */
	final class Jar {

		private final List<Held> newestFirst;

		private final HttpServletResponse response;

		private Jar(List<Held> newestFirst, HttpServletResponse response) {
			this.newestFirst = newestFirst;
			this.response = response;
		}

		Optional<FlowState> newest(Predicate<FlowState> filter) {
			return this.newestFirst.stream()
				.map(Held::flow)
				.filter((flow) -> !flow.id.isEmpty())
				.filter(filter)
				.findFirst();
		}

		Optional<FlowState> named(String id) {
			return newest((flow) -> flow.id.equals(id));
		}

		boolean isExpired(FlowState flow) {
			return FlowCookies.this.clock.millis() >= flow.savedAt + LIFETIME.toMillis();
		}

		void save(FlowState flow) {
			flow.savedAt = FlowCookies.this.clock.millis();
			flow.sequence = newest((any) -> true).map((other) -> other.sequence).orElse(0L) + 1;
			String value = FlowCookies.this.sealer.seal(PURPOSE, flow);
			CookieSpec slot = slotFor(flow);
			int used = size(slot, value);
			if (used > BUDGET_BYTES) {
				throw new SignInException(ErrorCodes.REQUEST_TOO_LARGE,
						"The flow takes %d bytes, and the limit is %d".formatted(used, BUDGET_BYTES));
			}
			for (Held other : this.newestFirst) {
				if (!other.slot().equals(slot)) {
					used += other.size();
					if (used > BUDGET_BYTES) {
						other.slot().clear(this.response);
					}
				}
			}
			slot.set(this.response, value, COOKIE_LIFETIME);
		}

		void remove(FlowState flow) {
			slotOf(flow).ifPresent((slot) -> slot.clear(this.response));
		}

		private Optional<CookieSpec> slotOf(FlowState flow) {
			return this.newestFirst.stream()
				.filter((held) -> held.flow().id.equals(flow.id))
				.map(Held::slot)
				.findFirst();
		}

		/**
		 * Chosen at random, since tabs that start together cannot see each other's
		 * choice.
		 */
		private CookieSpec slotFor(FlowState flow) {
			List<CookieSpec> free = new ArrayList<>(FlowCookies.this.slots);
			this.newestFirst.forEach((held) -> free.remove(held.slot()));
			return slotOf(flow).orElseGet(() -> free.isEmpty() ? this.newestFirst.get(SLOTS - 1).slot()
					: free.get(Bytes.randomBelow(free.size())));
		}

	}

}
