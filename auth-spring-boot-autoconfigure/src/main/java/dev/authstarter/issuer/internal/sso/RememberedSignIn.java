package dev.authstarter.issuer.internal.sso;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.Finish;
import dev.authstarter.signin.internal.KeptIdentity;
import dev.authstarter.signin.internal.completion.Candidate;
import dev.authstarter.signin.internal.completion.Recollection;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * What the store keeps of a browser's latest sign-in.
 *
 * @param proof the keyed hash of the secret in the browser's cookie
 * @param identity a {@link KeptIdentity} as JSON
 * @param factors see {@link Recollection}, as for the others
 * @param arrivedAt epoch seconds; only where a provider's own sign-in was earlier
 */
record RememberedSignIn(String proof, String identity, String provider, Assurance assurance,
		Map<String, Assurance> factors, Map<String, String> dues,
		@JsonInclude(JsonInclude.Include.NON_NULL) @Nullable Long arrivedAt) {

	static RememberedSignIn of(Candidate candidate, String proof) {
		SessionRow draft = candidate.draft();
		Map<String, String> dues = new HashMap<>(candidate.dues());
		dues.remove(Finish.RESET);
		return new RememberedSignIn(proof, Objects.requireNonNull(draft.source().identity()),
				Objects.requireNonNull(draft.source().provider()), draft.assurance().forAnotherSubject(),
				draft.assurance().hasSecondFactor() ? Map.of(draft.subject(), draft.assurance()) : Map.of(), dues,
				(draft.assurance().authTime() < draft.createdAt()) ? draft.createdAt() : null);
	}

	/** When its lifetime began. */
	long since() {
		return Objects.requireNonNullElse(this.arrivedAt, this.assurance.authTime());
	}

	/** Empty for a damaged entry, which signs nobody in. */
	static Optional<RememberedSignIn> parse(String text) {
		try {
			return Optional.ofNullable(Json.read(text, RememberedSignIn.class))
				.filter((found) -> Stream
					.of(found.proof, found.identity, found.provider, found.assurance, found.factors, found.dues)
					.allMatch(Objects::nonNull));
		}
		catch (JacksonException ex) {
			return Optional.empty();
		}
	}

	/** The same for each sign-in with one identity. */
	static String person(KeptIdentity identity) {
		return Bytes.digest(Json.write(Arrays.asList(identity.provider(), identity.subject(), identity.tenant())));
	}

	String person() {
		return person(kept());
	}

	KeptIdentity kept() {
		return Json.read(this.identity, KeptIdentity.class);
	}

	/**
	 * With the second factor that a session's subject has just passed. It makes the
	 * sign-in no younger.
	 */
	RememberedSignIn withFactorOf(SessionRow row, String newProof) {
		Map<String, Assurance> more = new HashMap<>(this.factors);
		more.put(row.subject(), new Assurance(this.assurance.authTime(), row.assurance().amr()));
		return new RememberedSignIn(newProof, this.identity, this.provider, this.assurance, more, this.dues,
				this.arrivedAt);
	}

	Recollection recollection(String browser) {
		return new Recollection(kept(), this.provider, this.assurance, this.factors, this.dues, browser, person(),
				null);
	}

	@Override
	public String toString() {
		return "RememberedSignIn[" + this.provider + "]";
	}

}
