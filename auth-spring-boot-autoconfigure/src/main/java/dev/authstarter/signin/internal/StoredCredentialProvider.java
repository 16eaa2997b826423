package dev.authstarter.signin.internal;

/**
 * A provider that stores a credential for each identity, such as a password. Whatever was
 * derived from the credential, such as a passkey, must stop working once it is deleted.
 */
public interface StoredCredentialProvider {

	boolean hasCredential(String identitySubject);

}
