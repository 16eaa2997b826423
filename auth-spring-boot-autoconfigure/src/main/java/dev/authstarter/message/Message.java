package dev.authstarter.message;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A magic link or one-time code that a {@link MessageSender} must deliver.
 * <p>
 * Applications do not implement this interface.
 */
public interface Message {

	/**
	 * Returns the recipient: a lower-case email address, or a phone number in E.164
	 * format.
	 */
	String to();

	/** Returns whether the recipient is an email address or a phone number. */
	Channel channel();

	/**
	 * Returns why the message is being sent, so that the sender can choose its wording.
	 */
	Purpose purpose();

	/** Returns the magic link's URL, or empty if the message carries a one-time code. */
	Optional<String> link();

	/**
	 * Returns the six-digit one-time code, or empty if the message carries a magic link.
	 */
	Optional<String> code();

	/**
	 * Returns the magic link or the one-time code, whichever the message carries. It is a
	 * credential, so do not log it.
	 */
	default String secret() {
		return link().or(this::code).orElseThrow();
	}

	/** Returns how long the link or code is valid. */
	Duration validFor();

	/** Returns the locale of the request that caused the message. */
	Locale locale();

	/** Returns the name of the provider that is sending the message. */
	String provider();

	/**
	 * Returns the extra query and form parameters of the sign-in flow. They are user
	 * input, so escape them before you put them in a message.
	 */
	Map<String, String> parameters();

	/** The kind of recipient. Later releases may add constants. */
	enum Channel {

		/** An email address. */
		EMAIL,

		/** A phone number. */
		PHONE

	}

	/**
	 * The reason for a message. Later releases may add constants, so give a
	 * {@code switch} over this enum a {@code default} branch.
	 */
	enum Purpose {

		/** The user is signing in. */
		SIGN_IN,

		/** The user is registering a password, and must verify their email address. */
		REGISTER,

		/** The user is resetting or changing their password. */
		CHANGE_PASSWORD,

		/**
		 * A signed-in user is linking the email address or phone number to their account.
		 */
		ADD_METHOD,

		/**
		 * The user must verify an email address that an OAuth provider reported as
		 * unverified ({@code confirm-email}).
		 */
		CONFIRM_EMAIL,

		/** A signed-in user is changing their account's email address to this one. */
		CHANGE_EMAIL

	}

}
