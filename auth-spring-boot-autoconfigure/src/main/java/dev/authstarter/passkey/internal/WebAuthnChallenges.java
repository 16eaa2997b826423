package dev.authstarter.passkey.internal;

import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.Bytes;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.token.internal.Sealer;

/**
 * Issues and consumes WebAuthn challenges. Each has a MAC that binds it to its context,
 * so issuing one stores nothing and several can be open at once. Only used ones are
 * stored.
 */
final class WebAuthnChallenges {

	/** A page may wait for autofill for as long as its flow cookie lasts. */
	private static final Duration LIFETIME = Duration.ofHours(2);

	private static final Pattern FORMAT = Pattern.compile("([\\w-]{22}\\.(\\d{1,12}))\\.([\\w-]{43})");

	private final AuthStore store;

	private final Sealer sealer;

	private final Clock clock;

	WebAuthnChallenges(AuthStore store, Sealer sealer, AuthClock clock) {
		this.store = store;
		this.sealer = sealer;
		this.clock = clock.get();
	}

	/** The context names the ceremony, and the flow or session, that may use it. */
	String issue(String context) {
		String head = Bytes.randomText(16) + "." + this.clock.instant().plus(LIFETIME).getEpochSecond();
		return Bytes.encode((head + "." + mac(head, context)).getBytes(StandardCharsets.US_ASCII));
	}

	/**
	 * Succeeds at most once, and only for an unexpired challenge issued for this context.
	 */
	boolean consume(String challenge, String context) {
		Matcher parts = FORMAT.matcher(challenge);
		if (!parts.matches() || !Bytes.constantTimeEquals(mac(parts.group(1), context), parts.group(3))) {
			return false;
		}
		Instant expiry = Instant.ofEpochSecond(Long.parseLong(parts.group(2)));
		return this.clock.instant().isBefore(expiry)
				// Kept past its expiry, to allow for clock skew between nodes.
				&& this.store.putIfAbsent(StoreKey.of("challenge", Bytes.digest(parts.group())), "spent",
						expiry.plus(Duration.ofMinutes(10)));
	}

	private String mac(String head, String context) {
		return this.sealer.hash("passkey challenge", head + " " + context);
	}

}
