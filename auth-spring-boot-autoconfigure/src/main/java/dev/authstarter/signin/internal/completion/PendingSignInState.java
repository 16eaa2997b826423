package dev.authstarter.signin.internal.completion;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.AuthenticationResult;
import org.jspecify.annotations.Nullable;

/**
 * The stored state of a sign-in between the handler and its session. The constants are
 * keys of its attributes.
 *
 * @param draft the session that the handler chose, not yet stored as a session
 * @param pendingChanges see {@link AuthenticationResult#pendingChanges()}
 * @param provenAccounts the accounts for which the browser will become a known browser
 * @param attributes what the steps record
 */
public record PendingSignInState(SessionRow draft, @JsonProperty("terms") SessionOptions options,
		@JsonProperty("dues") Map<String, String> pendingChanges, @JsonProperty("trusted") List<String> provenAccounts,
		@JsonProperty("notes") Map<String, String> attributes) {

	/**
	 * The session replaces another, by a step-up or {@code replace}, with no new sign-in.
	 */
	public static final String REPLACEMENT = "no-sign-in";

	/** The first factor was verified for this subject. */
	public static final String FIRST_FACTOR_VERIFIED = "own-proof";

	/** The sign-in reuses a {@link PreviousAuthentication}, whose key is the value. */
	public static final String REMEMBERED = "remembered";

	/** The id of the active session that the sign-in depends on, or empty for none. */
	public static final String FROM_SESSION = "from-session";

	/**
	 * The handler answered with its own response. The draft holds only the identity, and
	 * never becomes a session.
	 */
	public static final String RESPONSE = "response";

	/** Followed by a subject: that subject's second factor was passed earlier. */
	public static final String FACTOR_PASSED_FOR = "factor-passed-for ";

	/** The number of the latest account deletion before the handler ran. */
	static final String LATEST_DELETION = "latest-deletion";

	public static PendingSignInState ofReplacement(SessionRow replacement, @Nullable String replaces) {
		return new PendingSignInState(replacement, new SessionOptions(null, null, null, null, replaces), Map.of(),
				List.of(), Map.of(REPLACEMENT, ""));
	}

	public String subject() {
		return this.draft.subject();
	}

	public boolean has(String attribute) {
		return this.attributes.containsKey(attribute);
	}

	public PendingSignInState withAttribute(String attribute, String value) {
		Map<String, String> more = new LinkedHashMap<>(this.attributes);
		more.put(attribute, value);
		return new PendingSignInState(this.draft, this.options, this.pendingChanges, this.provenAccounts, more);
	}

	public PendingSignInState with(SessionRow changed) {
		return new PendingSignInState(changed, this.options, this.pendingChanges, this.provenAccounts, this.attributes);
	}

	PendingSignInState withPendingChanges(Map<String, String> changed) {
		return new PendingSignInState(this.draft, this.options, changed, this.provenAccounts, this.attributes);
	}

	/** Whether this sign-in itself registers or resets a password. */
	public boolean setsPassword() {
		return !has(REMEMBERED) && (this.pendingChanges.containsKey(AuthenticationResult.RESET)
				|| this.pendingChanges.containsKey(AuthenticationResult.REGISTERED));
	}

	public PendingSignInState with(SessionOptions changed) {
		return new PendingSignInState(this.draft, changed, this.pendingChanges, this.provenAccounts, this.attributes);
	}

	public PendingSignInState withProvenAccount(String name) {
		return new PendingSignInState(this.draft, this.options, this.pendingChanges,
				Stream.concat(this.provenAccounts.stream(), Stream.of(name)).toList(), this.attributes);
	}

	@Override
	public String toString() {
		return "PendingSignInState[" + this.draft + "]";
	}

	/**
	 * The handler's options. A null value means the configured default.
	 *
	 * @param replaces the id of the active session that a step-up replaces
	 */
	public record SessionOptions(@Nullable Duration ttl, @Nullable Duration refreshTtl, @Nullable String target,
			SessionRow.@Nullable Delivery delivery, @Nullable String replaces) {

		public static final SessionOptions DEFAULT = new SessionOptions(null, null, null, null, null);

	}

}
