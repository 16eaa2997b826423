package dev.authstarter.signin.internal.handler;

/**
 * A provider that knows for itself which accounts can use it, as that of passkeys does.
 */
public interface EnrolledProvider {

	boolean isAvailableTo(String subject);

}
