package dev.authstarter.signin.internal.step;

/**
 * A provider that knows for itself which accounts can use it, as that of passkeys does.
 */
public interface EnrolledProvider {

	boolean isAvailableTo(String subject);

}
