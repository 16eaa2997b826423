package dev.authstarter.issuer.internal.token;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.GrantAttribute;
import dev.authstarter.issuer.internal.protocol.OAuthParameters;

/**
 * Where a session's chain of tickets stands.
 *
 * @param generation that of the one ticket that is not spent
 * @param hash that ticket's keyed hash
 * @param windows until when recently spent tickets may be shown again, oldest first
 */
public record RefreshTokenRotation(long generation, String hash, List<Window> windows) {

	/**
	 * Keeps the row small. A window covers a second or more, so only a client that
	 * refreshes very often within a long window gets here.
	 */
	private static final int MAX_WINDOWS = 64;

	private static final GrantAttribute<Long> GENERATION = GrantAttribute.number("generation");

	private static final GrantAttribute<String> HASH = GrantAttribute.text("hash");

	private static final GrantAttribute<String> WINDOWS = GrantAttribute.text("windows");

	public static RefreshTokenRotation of(Grant grant) {
		return new RefreshTokenRotation(grant.require(GENERATION), grant.require(HASH),
				OAuthParameters.split(grant.get(WINDOWS)).stream().map(Window::parse).toList());
	}

	/** Whether the grant had a code, and that was spent. */
	public static boolean isCodeRedeemed(Grant grant) {
		return grant.has(GENERATION) && grant.require(GENERATION) > 0;
	}

	public Grant applyTo(Grant grant) {
		return grant.with(GENERATION, this.generation)
			.with(HASH, this.hash)
			.with(WINDOWS, this.windows.stream().map(Window::text).collect(Collectors.joining(" ")));
	}

	/** Spends the newest ticket, which may be shown again for the time given. */
	public RefreshTokenRotation advance(String successorHash, Instant now, Duration reuse) {
		List<Window> open = new ArrayList<>(this.windows);
		open.removeIf((window) -> window.until() <= now.getEpochSecond());
		long until = now.plus(reuse).plusMillis(999).getEpochSecond();
		if (!reuse.isZero() && open.stream().noneMatch((window) -> window.until() == until)) {
			open.add(new Window(this.generation, until));
		}
		return new RefreshTokenRotation(this.generation + 1, successorHash,
				open.subList(Math.max(0, open.size() - MAX_WINDOWS), open.size()));
	}

	public boolean isInReuseWindow(CodeOrRefreshToken spent, Instant now) {
		return this.windows.stream()
			.anyMatch((window) -> window.from() <= spent.generation() && now.getEpochSecond() < window.until());
	}

	/**
	 * Tickets of generation {@code from} or later may be shown again before the epoch
	 * second {@code until}.
	 */
	record Window(long from, long until) {

		static Window parse(String text) {
			int at = text.indexOf('@');
			return new Window(Long.parseLong(text.substring(0, at)), Long.parseLong(text.substring(at + 1)));
		}

		String text() {
			return this.from + "@" + this.until;
		}
	}
}
