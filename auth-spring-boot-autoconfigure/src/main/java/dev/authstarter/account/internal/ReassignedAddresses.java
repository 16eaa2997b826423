package dev.authstarter.account.internal;

/** A bean that knows when an email address has passed to another person. */
@FunctionalInterface
public interface ReassignedAddresses {

	/** Whether the subject, which may contain the address, is its former user's. */
	boolean isFormerUser(String subject, String address);

}
