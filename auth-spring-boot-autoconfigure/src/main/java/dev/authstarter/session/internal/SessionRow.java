package dev.authstarter.session.internal;

import java.util.Map;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.internal.Bytes;
import org.jspecify.annotations.Nullable;

/**
 * The one stored row of a session. Times are epoch seconds.
 *
 * @param properties the current record as JSON
 * @param ttl the lifetime of each of its tokens, in seconds
 * @param superseded the record before the last change, whose tokens have a short grace
 * @param grant what the issuer keeps about a client's session; opaque here
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SessionRow(String id, String subject, String type, String properties, Delivery delivery, long ttl,
		long createdAt, long renewedAt, long expiresAt, Source source, @Nullable Superseded superseded,
		@Nullable Map<String, String> grant) {

	/**
	 * How long tokens with the previous record last: enough for requests already under
	 * way.
	 */
	static final long GRACE_SECONDS = 30;

	static String digest(String type, String properties) {
		return Bytes.digest(type + ":" + properties);
	}

	/** This row after a renewal or refresh, with the record that the refresher chose. */
	public SessionRow renewed(SessionCodec.Encoded record, long now, long newExpiry) {
		boolean same = record.type().equals(this.type) && record.properties().equals(this.properties);
		Superseded previous = same ? this.superseded
				: new Superseded(digest(this.type, this.properties), now + GRACE_SECONDS);
		return new SessionRow(this.id, this.subject, record.type(), record.properties(), this.delivery, this.ttl,
				this.createdAt, now, newExpiry, this.source, previous, this.grant);
	}

	/** This draft as the heir of a sign-in at that time. */
	SessionRow inheriting(long signedInAt, long maxLifetime) {
		return new SessionRow(this.id, this.subject, this.type, this.properties, this.delivery, this.ttl, signedInAt,
				this.renewedAt, Math.min(this.expiresAt, signedInAt + maxLifetime), this.source, this.superseded,
				this.grant);
	}

	public SessionRow withGrant(Map<String, String> newGrant, long newExpiry) {
		return new SessionRow(this.id, this.subject, this.type, this.properties, this.delivery, this.ttl,
				this.createdAt, this.renewedAt, newExpiry, this.source, this.superseded, newGrant);
	}

	@Override
	public String toString() {
		return "SessionRow[" + this.id + "]";
	}

	/** How the session was issued. Only a cookie is renewed. */
	public enum Delivery {

		COOKIE, TOKEN, CLIENT

	}

	/** Where the session came from. */
	@JsonInclude(JsonInclude.Include.NON_NULL)
	public record Source(@Nullable String provider, @Nullable String clientId, @Nullable String userAgent) {

		public static final Source APPLICATION = new Source(null, null, null);

		private static final int MAX_USER_AGENT = 256;

		public Source {
			if (userAgent != null && userAgent.length() > MAX_USER_AGENT) {
				userAgent = userAgent.substring(0, MAX_USER_AGENT);
			}
		}

		/** The source of a cookie session that takes this one's place. */
		public Source inBrowser(@Nullable String browser) {
			return new Source(this.provider, null, browser);
		}

	}

	public record Superseded(String digest, long until) {
	}

}
