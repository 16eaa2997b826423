package dev.authstarter.message;

import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A link or code on its way to an address, as a {@link MessageSender} receives it. Only
 * the starter implements it.
 */
public interface Message {

	/** The normalised address: lower-case for email, E.164 for a phone. */
	String to();

	/** What kind of address that is. */
	Channel channel();

	/** Why the message is sent. */
	Purpose purpose();

	/** The URL to open, if this is a link. */
	Optional<String> link();

	/** The digits to type, if this is a code. */
	Optional<String> code();

	/** The link or the code, whichever this is. Keep it out of logs. */
	default String secret() {
		return link().or(this::code).orElseThrow();
	}

	/** How long the link or code works. */
	Duration validFor();

	/** The visitor's language. */
	Locale locale();

	/** The name of the provider that sends it. */
	String provider();

	/** The extra query or form values of the flow. They are user input: escape them. */
	Map<String, String> parameters();

	/** The kind of address. Later releases may add kinds. */
	enum Channel {

		/** An email address. */
		EMAIL,

		/** A phone number. */
		PHONE

	}

	/** Why a message is sent. Later releases may add purposes. */
	enum Purpose {

		/** To sign in. */
		SIGN_IN,

		/** To prove the address of a new password account. */
		REGISTER,

		/** To set a new password. */
		CHANGE_PASSWORD,

		/** To add this address as a sign-in method of somebody who is signed in. */
		ADD_METHOD,

		/** To prove an address that an OAuth provider gave but did not prove. */
		CONFIRM_EMAIL

	}

}
