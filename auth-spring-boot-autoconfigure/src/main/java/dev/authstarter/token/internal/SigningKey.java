package dev.authstarter.token.internal;

import java.nio.charset.StandardCharsets;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JOSEObjectType;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.KeyUse;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import dev.authstarter.internal.Bytes;

/**
 * A key pair, ready to sign and verify. Its id is its RFC 7638 thumbprint, unless it
 * already had one.
 */
public final class SigningKey {

	private final JWK jwk;

	private final JWSHeader header;

	private final String encodedHeader;

	private final JWSSigner signer;

	private final VerifyingKey verifyingKey;

	public SigningKey(JWK key) {
		try {
			String id = (key.getKeyID() != null) ? key.getKeyID() : key.computeThumbprint().toString();
			JWSAlgorithm algorithm = (key instanceof RSAKey) ? JWSAlgorithm.RS256 : JWSAlgorithm.ES256;
			this.jwk = (key instanceof RSAKey rsa)
					? new RSAKey.Builder(rsa).algorithm(algorithm).keyUse(KeyUse.SIGNATURE).keyID(id).build()
					: new ECKey.Builder(key.toECKey()).algorithm(algorithm).keyUse(KeyUse.SIGNATURE).keyID(id).build();
			this.header = new JWSHeader.Builder(algorithm).type(JOSEObjectType.JWT).keyID(this.jwk.getKeyID()).build();
			this.encodedHeader = this.header.toBase64URL().toString();
			this.signer = JwsCrypto.fastest().signer(key);
			this.verifyingKey = VerifyingKey.ofLocal(this.jwk.toPublicJWK()).orElseThrow();
		}
		catch (JOSEException ex) {
			throw new IllegalArgumentException("Not a usable private key", ex);
		}
	}

	public static SigningKey generate(JWSAlgorithm algorithm) {
		try {
			return new SigningKey(JWSAlgorithm.RS256.equals(algorithm) ? new RSAKeyGenerator(2048).generate()
					: new ECKeyGenerator(Curve.P_256).generate());
		}
		catch (JOSEException ex) {
			throw new IllegalStateException("This JVM cannot generate a key for " + algorithm, ex);
		}
	}

	public String id() {
		return this.jwk.getKeyID();
	}

	public JWK privateJwk() {
		return this.jwk;
	}

	public VerifyingKey verifyingKey() {
		return this.verifyingKey;
	}

	public String sign(String claimsJson) {
		return sign(this.header, this.encodedHeader, claimsJson);
	}

	/** Signs with an explicit {@code typ}, against token confusion (RFC 8725 §3.11). */
	public String sign(String type, String claimsJson) {
		JWSHeader typed = new JWSHeader.Builder(this.header).type(new JOSEObjectType(type)).build();
		return sign(typed, typed.toBase64URL().toString(), claimsJson);
	}

	private String sign(JWSHeader jwsHeader, String encodedJwsHeader, String claimsJson) {
		String input = encodedJwsHeader + "." + Bytes.encode(claimsJson.getBytes(StandardCharsets.UTF_8));
		try {
			return input + "." + this.signer.sign(jwsHeader, input.getBytes(StandardCharsets.US_ASCII));
		}
		catch (JOSEException ex) {
			throw new IllegalStateException("Key " + id() + " cannot sign", ex);
		}
	}

}
