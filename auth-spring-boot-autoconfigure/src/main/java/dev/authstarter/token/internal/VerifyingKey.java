package dev.authstarter.token.internal;

import java.util.Optional;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;

/** A public key, tied to the one algorithm that it may be used with (RFC 8725 §3.1). */
public record VerifyingKey(JWK jwk, JWSAlgorithm algorithm, JWSVerifier verifier) {

	static final int MIN_RSA_BITS = 2048;

	/** Empty for a key that is neither RSA of 2048 bits or more nor on P-256. */
	public static Optional<VerifyingKey> of(JWK jwk) {
		return of(jwk, Crypto.JVM);
	}

	/** The same for one of this application's own keys, which may use native code. */
	static Optional<VerifyingKey> own(JWK jwk) {
		return of(jwk, Crypto.fastest());
	}

	private static Optional<VerifyingKey> of(JWK jwk, Crypto crypto) {
		try {
			if (jwk instanceof RSAKey rsa && rsa.size() >= MIN_RSA_BITS) {
				return Optional.of(new VerifyingKey(jwk, JWSAlgorithm.RS256, crypto.verifier(rsa)));
			}
			if (jwk instanceof ECKey ec && Curve.P_256.equals(ec.getCurve())) {
				return Optional.of(new VerifyingKey(jwk, JWSAlgorithm.ES256, crypto.verifier(ec)));
			}
			return Optional.empty();
		}
		catch (JOSEException ex) {
			return Optional.empty();
		}
	}

	/** An id is not enough to go by: an issuer may give a new key an old key's id. */
	public boolean isSameAs(VerifyingKey other) {
		return this.jwk.equals(other.jwk);
	}

	boolean verifies(JWSObject jws) throws JOSEException {
		return this.algorithm.equals(jws.getHeader().getAlgorithm()) && jws.verify(this.verifier);
	}

}
