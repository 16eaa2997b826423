package dev.authstarter.signin;

import dev.authstarter.message.Message;

/**
 * Declare a bean of this type to refuse addresses, such as throw-away domains or costly
 * countries, before anything is sent. The visitor is told that the address cannot be
 * used, so do not decide by whether it has an account.
 */
@FunctionalInterface
public interface AddressPolicy {

	/**
	 * Whether the address may be used.
	 * @param address normalised: lower-case for email, E.164 for a phone
	 */
	boolean allows(String address, Message.Channel channel);

}
