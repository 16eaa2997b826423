package dev.authstarter.session.internal;

import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

import org.springframework.util.Assert;

/**
 * The stored state of a session, which renewals and refreshes update in place. Times are
 * epoch seconds. The component names are the keys of the stored JSON.
 *
 * @param properties the current record as JSON
 * @param ttl the lifetime of each of its tokens, in seconds
 * @param superseded the previous record, whose tokens remain valid for a grace period
 * @param grant the issuer's data about a client session; opaque to this package
 * @param ancestry the original session, if this one was created by {@code replace} or
 * {@code impersonate}
 * @param impersonationId the last impersonation that this session began, which ends with
 * it
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record SessionRow(String id, String subject, String type, String properties, Delivery delivery, long ttl,
		long createdAt, long renewedAt, long expiresAt, Source source, @Nullable Superseded superseded,
		@Nullable Map<String, String> grant, @Nullable Ancestry ancestry, @Nullable String impersonationId) {

	/** Lets requests in flight finish with a token that has the previous record. */
	static final long GRACE_SECONDS = 30;

	private static final Log logger = LogFactory.getLog(SessionRow.class);

	public SessionRow {
		Assert.noNullElements(new Object[] { id, subject, type, properties, delivery, source },
				"A required field of the stored session is missing");
	}

	public SessionRow(String id, String subject, String type, String properties, Delivery delivery, long ttl,
			long createdAt, long renewedAt, long expiresAt, Source source, @Nullable Superseded superseded,
			@Nullable Map<String, String> grant) {
		this(id, subject, type, properties, delivery, ttl, createdAt, renewedAt, expiresAt, source, superseded, grant,
				null);
	}

	public SessionRow(String id, String subject, String type, String properties, Delivery delivery, long ttl,
			long createdAt, long renewedAt, long expiresAt, Source source, @Nullable Superseded superseded,
			@Nullable Map<String, String> grant, @Nullable Ancestry ancestry) {
		this(id, subject, type, properties, delivery, ttl, createdAt, renewedAt, expiresAt, source, superseded, grant,
				ancestry, null);
	}

	/** Empty for an unreadable row, which authenticates nobody but can be revoked. */
	public static Optional<SessionRow> parse(String text) {
		try {
			return Optional.ofNullable(Json.read(text, SessionRow.class));
		}
		catch (JacksonException ex) {
			// The exception is not logged, since its message may quote personal data.
			logger.warn("A stored session could not be parsed, so it is treated as signed out");
			return Optional.empty();
		}
	}

	public static String digest(String type, String properties) {
		return Bytes.digest(type + ":" + properties);
	}

	/**
	 * This row after a renewal or refresh, with the record that the refresher returned.
	 */
	public SessionRow renewed(SessionCodec.Encoded record, long now, long newExpiry) {
		boolean same = record.type().equals(this.type) && record.properties().equals(this.properties);
		Superseded previous = same ? this.superseded
				: new Superseded(digest(this.type, this.properties), now + GRACE_SECONDS);
		return new SessionRow(this.id, this.subject, record.type(), record.properties(), this.delivery, this.ttl,
				this.createdAt, now, newExpiry, this.source, previous, this.grant, this.ancestry, this.impersonationId);
	}

	/**
	 * Whether the session was issued as a cookie. A bearer token that somebody has put
	 * into the cookie is only "borrowed", and signing out of the browser must not revoke
	 * it.
	 */
	public boolean belongsToBrowser() {
		return this.delivery == Delivery.COOKIE || this.ancestry != null;
	}

	/**
	 * Whether {@code replace} or {@code impersonate} gave this session to somebody who
	 * had not signed in as its subject. That is not so after onboarding.
	 */
	public boolean actsForAnotherSubject() {
		return this.ancestry != null && !this.ancestry.subject().equals(this.subject) && assurance().authTime() == 0;
	}

	/**
	 * The subject that the same user had before {@code replace} gave them this one, as at
	 * the end of onboarding.
	 */
	public Optional<String> ownPreviousSubject() {
		return Optional.ofNullable(this.ancestry)
			.map(Ancestry::subject)
			.filter((previous) -> !previous.equals(this.subject) && !actsForAnotherSubject());
	}

	/**
	 * This draft as a replacement, with the original sign-in time and a capped expiry.
	 */
	public SessionRow asReplacement(long signedInAt, long end, Ancestry from) {
		return new SessionRow(this.id, this.subject, this.type, this.properties, this.delivery, this.ttl, signedInAt,
				this.renewedAt, Math.min(this.expiresAt, end), this.source, this.superseded, this.grant, from);
	}

	/** Null unless {@code impersonate} created this session. */
	public @Nullable Actor actor() {
		Ancestry from = this.ancestry;
		return (from != null && from.borrowedId() != null && from.impersonationReason() != null)
				? new Actor(from.subject(), from.borrowedId()) : null;
	}

	public SessionRow withImpersonationId(String started) {
		return new SessionRow(this.id, this.subject, this.type, this.properties, this.delivery, this.ttl,
				this.createdAt, this.renewedAt, this.expiresAt, this.source, this.superseded, this.grant, this.ancestry,
				started);
	}

	public Assurance assurance() {
		return Objects.requireNonNullElse(this.source.assurance(), Assurance.NONE);
	}

	public SessionRow with(Source changed) {
		return new SessionRow(this.id, this.subject, this.type, this.properties, this.delivery, this.ttl,
				this.createdAt, this.renewedAt, this.expiresAt, changed, this.superseded, this.grant, this.ancestry,
				this.impersonationId);
	}

	public SessionRow with(Assurance changed) {
		return with(this.source.with(changed));
	}

	public SessionRow withGrant(Map<String, String> newGrant, long newExpiry) {
		return new SessionRow(this.id, this.subject, this.type, this.properties, this.delivery, this.ttl,
				this.createdAt, this.renewedAt, newExpiry, this.source, this.superseded, newGrant, this.ancestry,
				this.impersonationId);
	}

	@Override
	public String toString() {
		return "SessionRow[" + this.id + "]";
	}

	/** How the session was issued. Only a cookie is renewed. */
	public enum Delivery {

		COOKIE, TOKEN, CLIENT

	}

	/**
	 * The circumstances of the sign-in that created the session.
	 *
	 * @param assurance null without a sign-in, and in many rows of 0.1.0 and 0.2.0
	 * @param identity the provider's identity as JSON, opaque to this package; null
	 * likewise
	 * @param browser the id that all sessions of one browser share; null without single
	 * sign-on
	 * @param email the verified address; empty if the sign-in had none, null if unknown
	 * @param person a digest of the identity that signed in; null without single sign-on
	 * @param device groups the sessions of one browser when single sign-on is off
	 * @param mfaEnforced true if MFA was switched on at the sign-in; otherwise null
	 */
	@JsonInclude(JsonInclude.Include.NON_NULL)
	public record Source(@Nullable String provider, @Nullable String clientId, @Nullable String userAgent,
			@Nullable Assurance assurance, @Nullable String identity, @Nullable String browser, @Nullable String email,
			@Nullable String person, @Nullable String device, @Nullable Boolean mfaEnforced) {

		public static final Source APPLICATION = new Source(null, null, null);

		private static final int MAX_USER_AGENT = 256;

		public Source(@Nullable String provider, @Nullable String clientId, @Nullable String userAgent) {
			this(provider, clientId, userAgent, null, null);
		}

		public Source(@Nullable String provider, @Nullable String clientId, @Nullable String userAgent,
				@Nullable Assurance assurance, @Nullable String identity) {
			this(provider, clientId, userAgent, assurance, identity, null, null, null, null, null);
		}

		public Source {
			if (userAgent != null && userAgent.length() > MAX_USER_AGENT) {
				userAgent = userAgent.substring(0, MAX_USER_AGENT);
			}
		}

		/** The source of a cookie session that replaces this one. */
		public Source inBrowser(@Nullable String agent) {
			return new Source(this.provider, null, agent, this.assurance, this.identity, this.browser, this.email,
					this.person, this.device, this.mfaEnforced);
		}

		/**
		 * The source of a session that this browser has approved for another device (RFC
		 * 8628).
		 */
		public Source onOtherDevice(@Nullable String agent) {
			return new Source(this.provider, this.clientId, agent, this.assurance, this.identity, null, this.email,
					null, null, this.mfaEnforced);
		}

		public Source with(@Nullable Assurance changed) {
			return new Source(this.provider, this.clientId, this.userAgent, changed, this.identity, this.browser,
					this.email, this.person, this.device, this.mfaEnforced);
		}

		public Source withIdentity(@Nullable String json) {
			return new Source(this.provider, this.clientId, this.userAgent, this.assurance, json, this.browser,
					this.email, this.person, this.device, this.mfaEnforced);
		}

		public Source withBrowser(@Nullable String id) {
			return new Source(this.provider, this.clientId, this.userAgent, this.assurance, this.identity, id,
					this.email, this.person, this.device, this.mfaEnforced);
		}

		public Source withEmail(@Nullable String verified) {
			return new Source(this.provider, this.clientId, this.userAgent, this.assurance, this.identity, this.browser,
					verified, this.person, this.device, this.mfaEnforced);
		}

		public Source withPerson(@Nullable String digest) {
			return new Source(this.provider, this.clientId, this.userAgent, this.assurance, this.identity, this.browser,
					this.email, digest, this.device, this.mfaEnforced);
		}

		public Source withDevice(@Nullable String id) {
			return new Source(this.provider, this.clientId, this.userAgent, this.assurance, this.identity, this.browser,
					this.email, this.person, id, this.mfaEnforced);
		}

		public Source withMfaEnforced() {
			return new Source(this.provider, this.clientId, this.userAgent, this.assurance, this.identity, this.browser,
					this.email, this.person, this.device, true);
		}

	}

	/**
	 * The first session in a chain of replacements.
	 *
	 * @param borrowedId its id, if it was a bearer token in the cookie or is an
	 * impersonator's. Such a session is not ended by the replacement, and revoking it
	 * ends the replacement too
	 * @param impersonationReason null unless the replacement is an impersonation
	 */
	@JsonInclude(JsonInclude.Include.NON_NULL)
	public record Ancestry(String subject, @Nullable String borrowedId, @Nullable String impersonationReason) {

		public Ancestry(String subject, @Nullable String borrowedId) {
			this(subject, borrowedId, null);
		}

	}

	public record Superseded(String digest, long until) {
	}

}
