package dev.authstarter.token.internal;

import java.security.GeneralSecurityException;
import java.security.Key;
import java.security.KeyFactory;
import java.security.PrivateKey;
import java.security.Provider;
import java.security.SecureRandom;
import java.security.interfaces.ECPublicKey;
import java.security.interfaces.RSAPublicKey;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.RSAKey;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;

/**
 * The JCA provider for this application's own keys. It is handed to each signer and
 * verifier and never installed, so the rest of the JVM does not notice it.
 */
final class Crypto {

	private static final Log logger = LogFactory.getLog(Crypto.class);

	private static final String CORRETTO = "com.amazon.corretto.crypto.provider.AmazonCorrettoCryptoProvider";

	/** Whatever the JVM's provider list offers. */
	static final Crypto JVM = new Crypto(null);

	/** Nimbus would otherwise make a generator for each ECDSA signature. */
	private static final SecureRandom RANDOM = new SecureRandom();

	private final @Nullable Provider provider;

	private Crypto(@Nullable Provider provider) {
		this.provider = provider;
	}

	/** Corretto's native code if the application has it and it works, else the JVM's. */
	static Crypto fastest() {
		return Detected.CRYPTO;
	}

	private static Crypto detect() {
		try {
			Class<?> type = Class.forName(CORRETTO);
			Provider corretto = (Provider) type.getField("INSTANCE").get(null);
			// Throws unless the native library has loaded and passes its self-tests.
			type.getMethod("assertHealthy").invoke(corretto);
			logger.info("Tokens are signed and verified by " + corretto);
			return new Crypto(corretto);
		}
		catch (ReflectiveOperationException | LinkageError | RuntimeException ex) {
			logger.debug("The Amazon Corretto Crypto Provider is not used: "
					+ NestedExceptionUtils.getMostSpecificCause(ex));
			return JVM;
		}
	}

	JWSSigner signer(JWK key) throws JOSEException {
		JWSSigner signer = (key instanceof RSAKey rsa)
				? new RSASSASigner(translate(rsa.toPrivateKey(), PrivateKey.class))
				: new ECDSASigner(translate(key.toECKey().toPrivateKey(), PrivateKey.class), Curve.P_256);
		signer.getJCAContext().setProvider(this.provider);
		signer.getJCAContext().setSecureRandom(RANDOM);
		return signer;
	}

	JWSVerifier verifier(JWK key) throws JOSEException {
		JWSVerifier verifier = (key instanceof RSAKey rsa)
				? new RSASSAVerifier(translate(rsa.toRSAPublicKey(), RSAPublicKey.class))
				: new ECDSAVerifier(translate(key.toECKey().toECPublicKey(), ECPublicKey.class));
		verifier.getJCAContext().setProvider(this.provider);
		return verifier;
	}

	/** Done once here, since the provider would convert a foreign key on every use. */
	private <K extends Key> K translate(K key, Class<K> type) throws JOSEException {
		try {
			return (this.provider != null)
					? type.cast(KeyFactory.getInstance(key.getAlgorithm(), this.provider).translateKey(key)) : key;
		}
		catch (GeneralSecurityException ex) {
			throw new JOSEException(this.provider + " does not take the key", ex);
		}
	}

	/** Keeps the native library unloaded in an application with no keys of its own. */
	private static final class Detected {

		static final Crypto CRYPTO = detect();

	}

}
