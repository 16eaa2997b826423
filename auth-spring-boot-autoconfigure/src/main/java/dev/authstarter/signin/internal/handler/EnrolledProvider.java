package dev.authstarter.signin.internal.handler;

/** A provider that knows which accounts can use it, as the passkey provider does. */
public interface EnrolledProvider {

	boolean isAvailableTo(String subject);

}
