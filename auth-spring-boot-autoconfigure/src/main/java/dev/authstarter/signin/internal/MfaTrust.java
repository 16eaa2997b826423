package dev.authstarter.signin.internal;

/** A bean that adds to the providers of {@code auth.second-factor.skip-for}. */
@FunctionalInterface
public interface MfaTrust {

	boolean enforcesOwnMfa(String provider);

}
