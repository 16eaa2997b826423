package dev.authstarter.session.internal.verification;

import java.nio.ByteBuffer;

import dev.authstarter.internal.Bytes;
import dev.authstarter.session.internal.SessionRow;
import org.jspecify.annotations.Nullable;

/**
 * The part of a row that is needed to check a token. It holds only digests and times, so
 * that cache entries have a constant size.
 *
 * @param versionHigh with {@code versionLow}, a digest of the row's stored text
 */
record SessionRowSummary(long versionHigh, long versionLow, boolean cookie, long renewedAt, long expiresAt,
		String digest, SessionRow.@Nullable Superseded superseded) {

	static final SessionRowSummary NONE = new SessionRowSummary(0, 0, false, Long.MAX_VALUE, 0, "", null);

	/** Skips parsing, the most expensive part of a recheck, if the text is unchanged. */
	static SessionRowSummary of(String text, SessionRowSummary before) {
		ByteBuffer version = ByteBuffer.wrap(Bytes.sha256(text));
		return before.has(version) ? before
				: SessionRow.parse(text)
					.map((row) -> new SessionRowSummary(version.getLong(0), version.getLong(8),
							row.delivery() == SessionRow.Delivery.COOKIE, row.renewedAt(), row.expiresAt(),
							SessionRow.digest(row.type(), row.properties()), row.superseded()))
					.orElse(NONE);
	}

	boolean exists() {
		return !this.digest.isEmpty();
	}

	boolean matches(String text) {
		return has(ByteBuffer.wrap(Bytes.sha256(text)));
	}

	private boolean has(ByteBuffer version) {
		return version.getLong(0) == this.versionHigh && version.getLong(8) == this.versionLow;
	}

	boolean accepts(SessionTokenClaims token, long now) {
		return this.digest.equals(token.digest()) || (this.superseded != null && now < this.superseded.until()
				&& this.superseded.digest().equals(token.digest()));
	}

}
