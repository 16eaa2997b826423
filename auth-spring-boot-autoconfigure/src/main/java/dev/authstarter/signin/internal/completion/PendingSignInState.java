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
 * A sign-in between the handler and its session. It is plain data, so that it can wait in
 * the store.
 *
 * @param draft the session that the handler chose. It is never stored as one, so it is
 * none
 * @param pendingChanges see {@link AuthenticationResult#pendingChanges()}
 * @param provenAccounts the names for which the browser earns an allowance of its own
 * @param attributes what the gates remember
 */
public record PendingSignInState(SessionRow draft, @JsonProperty("terms") SessionOptions options,
		@JsonProperty("dues") Map<String, String> pendingChanges, @JsonProperty("trusted") List<String> provenAccounts,
		@JsonProperty("notes") Map<String, String> attributes) {

	/**
	 * A note on a session that no provider has just vouched for: a step-up, or one from
	 * {@code replace}.
	 */
	public static final String REPLACEMENT = "no-sign-in";

	/** A note on a session whose first factor was proven for this very subject. */
	public static final String FIRST_FACTOR_VERIFIED = "own-proof";

	/**
	 * A note on a session from a {@link PreviousAuthentication}, whose key is its value.
	 */
	public static final String REMEMBERED = "remembered";

	/**
	 * A note on a session that rests on a live one, whose id is its value; or on none, if
	 * that is empty.
	 */
	public static final String FROM_SESSION = "from-session";

	/**
	 * A note on a sign-in that the handler has answered with a response of its own. Its
	 * draft holds only the identity, and never becomes a session.
	 */
	public static final String RESPONSE = "response";

	/**
	 * With a subject appended, a note that the remembered sign-in has passed that
	 * subject's second factor.
	 */
	public static final String FACTOR_PASSED_FOR = "factor-passed-for ";

	/** For a row that is ready as it is. */
	public static PendingSignInState ofReplacement(SessionRow heir, @Nullable String replaces) {
		return new PendingSignInState(heir, new SessionOptions(null, null, null, null, replaces), Map.of(), List.of(),
				Map.of(REPLACEMENT, ""));
	}

	public String subject() {
		return this.draft.subject();
	}

	public boolean has(String note) {
		return this.attributes.containsKey(note);
	}

	public PendingSignInState withAttribute(String note, String value) {
		Map<String, String> more = new LinkedHashMap<>(this.attributes);
		more.put(note, value);
		return new PendingSignInState(this.draft, this.options, this.pendingChanges, this.provenAccounts, more);
	}

	public PendingSignInState with(SessionRow changed) {
		return new PendingSignInState(changed, this.options, this.pendingChanges, this.provenAccounts, this.attributes);
	}

	PendingSignInState withPendingChanges(Map<String, String> changed) {
		return new PendingSignInState(this.draft, this.options, changed, this.provenAccounts, this.attributes);
	}

	/** Whether this very sign-in registers or resets a password. */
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
		return "Candidate[" + this.draft + "]";
	}

	/**
	 * What the handler asked for; a null leaves it to the settings.
	 *
	 * @param replaces the live session whose place an heir takes
	 */
	public record SessionOptions(@Nullable Duration ttl, @Nullable Duration refreshTtl, @Nullable String target,
			SessionRow.@Nullable Delivery delivery, @Nullable String replaces) {

		public static final SessionOptions DEFAULT = new SessionOptions(null, null, null, null, null);

	}

}
