package dev.authstarter.account.internal;

/** A bean that knows email addresses that an organisation assigns, and users cannot. */
@FunctionalInterface
public interface ManagedAddresses {

	boolean contains(String address);

}
