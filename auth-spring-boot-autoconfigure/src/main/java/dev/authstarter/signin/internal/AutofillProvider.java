package dev.authstarter.signin.internal;

/**
 * A provider that other providers' pages offer too, as with passkey autofill. It links no
 * sign-in method, and may continue an expired flow, since those pages can stay open for
 * long.
 */
public interface AutofillProvider {

}
