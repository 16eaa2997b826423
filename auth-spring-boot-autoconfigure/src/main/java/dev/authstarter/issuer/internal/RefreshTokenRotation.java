package dev.authstarter.issuer.internal;

import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;

/**
 * The state of a session's refresh token rotation.
 *
 * @param generation that of the current token
 * @param hash the current token's keyed hash
 * @param windows the reuse windows of recently spent tokens, oldest first
 */
public record RefreshTokenRotation(long generation, String hash, List<Window> windows) {

	/**
	 * Keeps the row small. Each window covers at least a second, so only a client that
	 * refreshes very often within a long reuse window reaches this.
	 */
	private static final int MAX_WINDOWS = 64;

	private static final GrantAttribute<Long> GENERATION = GrantAttribute.number("generation");

	private static final GrantAttribute<String> HASH = GrantAttribute.text("hash");

	private static final GrantAttribute<String> WINDOWS = GrantAttribute.text("windows");

	public static RefreshTokenRotation of(Grant grant) {
		return new RefreshTokenRotation(grant.require(GENERATION), grant.require(HASH),
				OAuthParameters.split(grant.get(WINDOWS)).stream().map(Window::parse).toList());
	}

	public static boolean isCodeRedeemed(Grant grant) {
		return grant.has(GENERATION) && grant.require(GENERATION) > 0;
	}

	public Grant applyTo(Grant grant) {
		return grant.with(GENERATION, this.generation)
			.with(HASH, this.hash)
			.with(WINDOWS, this.windows.stream().map(Window::text).collect(Collectors.joining(" ")));
	}

	/** Spends the current token, which may be presented again during {@code reuse}. */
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
	 * Tokens of generation {@code from} or later are accepted again before the epoch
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
