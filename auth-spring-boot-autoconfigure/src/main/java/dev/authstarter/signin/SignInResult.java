package dev.authstarter.signin;

import java.time.Duration;
import java.util.Objects;

import dev.authstarter.session.SessionType;
import dev.authstarter.signin.internal.Rejection;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;

import org.springframework.http.ResponseEntity;

/** What a {@link SignInHandler} decided. Only the starter implements it. */
public interface SignInResult {

	/** Signs the visitor in with a {@link SessionType} record. */
	static NewSession session(Object record) {
		return new SessionRequest(Objects.requireNonNull(record, "record"), null, null, null, null, null, false);
	}

	/**
	 * Refuses, with 403. The visitor sees the reason, which may also be a message key.
	 */
	static SignInResult reject(String reason) {
		return new Rejection(reason);
	}

	/**
	 * Answers with a response of the application's own, and issues no session. If the
	 * person has a second factor, the response is dropped, and the handler is called
	 * again once they have passed it.
	 */
	static SignInResult respond(ResponseEntity<?> response) {
		return new Reply.Entity(response);
	}

	/** A session to issue. Each method returns a changed copy. */
	interface NewSession extends SignInResult {

		/** Uses this subject instead of the record's. */
		NewSession subject(String subject);

		/**
		 * Uses this lifetime instead of {@code auth.session.ttl}; for a client, that of
		 * the access token.
		 */
		NewSession ttl(Duration ttl);

		/** Uses this lifetime for a client's refresh token. */
		NewSession refreshTtl(Duration ttl);

		/**
		 * Ends at this local path or URL of an allowed origin, instead of at
		 * {@code redirect_to}.
		 */
		NewSession redirectTo(String target);

		/**
		 * Delivers the token as a cookie, whatever {@code auth.session.delivery} says.
		 */
		NewSession asCookie();

		/**
		 * Delivers the token as {@code ?token=}, whatever {@code auth.session.delivery}
		 * says.
		 */
		NewSession asParameter();

		/**
		 * Treats this person as {@code auth.second-factor.mode: required} would. While
		 * that mode is {@code off}, the sign-in fails.
		 */
		default NewSession requireSecondFactor() {
			throw new UnsupportedOperationException("Only the starter implements NewSession");
		}

	}

}
