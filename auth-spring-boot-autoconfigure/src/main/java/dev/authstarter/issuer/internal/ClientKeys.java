package dev.authstarter.issuer.internal;

import java.util.function.Predicate;

import com.nimbusds.jose.jwk.JWKSet;
import jakarta.servlet.http.HttpServletRequest;

/** The public keys of one client. */
public interface ClientKeys {

	/** Tests the cached keys first, and fetches them again if that fails. */
	boolean anyMatch(Predicate<JWKSet> test, HttpServletRequest request);

}
