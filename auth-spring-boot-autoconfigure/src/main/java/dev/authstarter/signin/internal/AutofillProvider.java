package dev.authstarter.signin.internal;

/**
 * A provider that other pages offer on the side, long after they were opened. It adds no
 * sign-in method, and takes up an expired flow.
 */
public interface AutofillProvider {

}
