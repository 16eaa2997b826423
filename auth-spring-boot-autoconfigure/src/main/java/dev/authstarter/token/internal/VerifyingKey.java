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
import org.jspecify.annotations.Nullable;

/**
 * A public key, bound to the one algorithm that it may be used with (RFC 8725 §3.1).
 *
 * @param alternative another key with the same id, which RFC 7517 §4.5 allows
 */
public record VerifyingKey(JWK jwk, JWSAlgorithm algorithm, JWSVerifier verifier, @Nullable VerifyingKey alternative) {

	static final int MIN_RSA_BITS = 2048;

	public VerifyingKey(JWK jwk, JWSAlgorithm algorithm, JWSVerifier verifier) {
		this(jwk, algorithm, verifier, null);
	}

	/** Empty for a key that is neither RSA of 2048 bits or more nor on P-256. */
	public static Optional<VerifyingKey> of(JWK jwk) {
		return of(jwk, JwsCrypto.JVM);
	}

	/**
	 * As {@link #of(JWK)}, for this application's own keys, which may use a native
	 * provider.
	 */
	public static Optional<VerifyingKey> ofLocal(JWK jwk) {
		// Keys imported from early versions of OpenAuth use RS512.
		return of(jwk, JwsCrypto.fastest()).map((key) -> JWSAlgorithm.RS512.equals(jwk.getAlgorithm())
				? new VerifyingKey(jwk, JWSAlgorithm.RS512, key.verifier) : key);
	}

	private static Optional<VerifyingKey> of(JWK jwk, JwsCrypto crypto) {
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

	public VerifyingKey or(VerifyingKey alternative) {
		return new VerifyingKey(this.jwk, this.algorithm, this.verifier, alternative);
	}

	/** Compares the key material, since an issuer may reuse an id for a new key. */
	public boolean isSameAs(VerifyingKey other) {
		return this.jwk.equals(other.jwk) && (this.alternative == null
				|| (other.alternative != null && this.alternative.isSameAs(other.alternative)));
	}

	boolean verifies(JWSObject jws) throws JOSEException {
		return (this.algorithm.equals(jws.getHeader().getAlgorithm()) && jws.verify(this.verifier))
				|| (this.alternative != null && this.alternative.verifies(jws));
	}

}
