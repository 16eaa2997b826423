package dev.authstarter.signin.internal.completion;

import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Finish;
import org.jspecify.annotations.Nullable;

/**
 * A sign-in between the handler and its session. It is plain data, so that it can wait in
 * the store.
 *
 * @param draft the session that the handler chose. It is never stored as one, so it is
 * none
 * @param dues see {@link Finish#dues()}
 * @param trusted the names for which the browser earns an allowance of its own
 * @param notes what the gates remember
 */
public record Candidate(SessionRow draft, Terms terms, Map<String, String> dues, List<String> trusted,
		Map<String, String> notes) {

	/**
	 * A note on a session that no provider has just vouched for: a step-up, or one from
	 * {@code replace}.
	 */
	public static final String NO_SIGN_IN = "no-sign-in";

	/** A note on a session whose first factor was proven for this very subject. */
	public static final String OWN_PROOF = "own-proof";

	/** A note on a session from a {@link Recollection}, whose key is its value. */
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
	public static Candidate ofHeir(SessionRow heir, @Nullable String replaces) {
		return new Candidate(heir, new Terms(null, null, null, null, replaces), Map.of(), List.of(),
				Map.of(NO_SIGN_IN, ""));
	}

	public String subject() {
		return this.draft.subject();
	}

	public boolean has(String note) {
		return this.notes.containsKey(note);
	}

	public Candidate noting(String note, String value) {
		Map<String, String> more = new LinkedHashMap<>(this.notes);
		more.put(note, value);
		return new Candidate(this.draft, this.terms, this.dues, this.trusted, more);
	}

	public Candidate with(SessionRow changed) {
		return new Candidate(changed, this.terms, this.dues, this.trusted, this.notes);
	}

	Candidate withDues(Map<String, String> changed) {
		return new Candidate(this.draft, this.terms, changed, this.trusted, this.notes);
	}

	/** Whether this very sign-in registers or resets a password. */
	public boolean setsPassword() {
		return !has(REMEMBERED) && (this.dues.containsKey(Finish.RESET) || this.dues.containsKey(Finish.REGISTERED));
	}

	public Candidate with(Terms changed) {
		return new Candidate(this.draft, changed, this.dues, this.trusted, this.notes);
	}

	public Candidate trusting(String name) {
		return new Candidate(this.draft, this.terms, this.dues,
				Stream.concat(this.trusted.stream(), Stream.of(name)).toList(), this.notes);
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
	public record Terms(@Nullable Duration ttl, @Nullable Duration refreshTtl, @Nullable String target,
			SessionRow.@Nullable Delivery delivery, @Nullable String replaces) {

		public static final Terms DEFAULT = new Terms(null, null, null, null, null);

	}

}
