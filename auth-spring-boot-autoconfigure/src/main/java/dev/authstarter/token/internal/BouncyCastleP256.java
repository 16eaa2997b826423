package dev.authstarter.token.internal;

import java.security.SecureRandom;
import java.util.Objects;
import java.util.Set;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSSigner;
import com.nimbusds.jose.JWSVerifier;
import com.nimbusds.jose.crypto.impl.BaseJWSProvider;
import com.nimbusds.jose.crypto.impl.CriticalHeaderParamsDeferral;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.util.Base64URL;
import dev.authstarter.internal.Bytes;
import org.bouncycastle.crypto.CipherParameters;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.ec.CustomNamedCurves;
import org.bouncycastle.crypto.params.ECDomainParameters;
import org.bouncycastle.crypto.params.ECPrivateKeyParameters;
import org.bouncycastle.crypto.params.ECPublicKeyParameters;
import org.bouncycastle.crypto.params.ParametersWithRandom;
import org.bouncycastle.crypto.signers.DSADigestSigner;
import org.bouncycastle.crypto.signers.ECDSASigner;
import org.bouncycastle.crypto.signers.PlainDSAEncoding;

/**
 * ES256 with Bouncy Castle's lightweight API. Its JCA provider would register hundreds of
 * algorithms at start-up.
 */
final class BouncyCastleP256 {

	/** The custom curve has optimised arithmetic. */
	private static final ECDomainParameters CURVE = new ECDomainParameters(CustomNamedCurves.getByName("secp256r1"));

	private BouncyCastleP256() {
	}

	static JWSSigner signer(ECKey key, SecureRandom random) {
		return new Signer(new ParametersWithRandom(
				new ECPrivateKeyParameters(Objects.requireNonNull(key.getD()).decodeToBigInteger(), CURVE), random));
	}

	static JWSVerifier verifier(ECKey key) {
		return new Verifier(new ECPublicKeyParameters(
				CURVE.getCurve().validatePoint(key.getX().decodeToBigInteger(), key.getY().decodeToBigInteger()),
				CURVE));
	}

	/**
	 * The plain encoding is that of RFC 7518 §3.4. It rejects other lengths, and values
	 * out of range.
	 */
	private static DSADigestSigner ecdsaOver(byte[] input, boolean signing, CipherParameters key) {
		DSADigestSigner ecdsa = new DSADigestSigner(new ECDSASigner(), new SHA256Digest(), PlainDSAEncoding.INSTANCE);
		ecdsa.init(signing, key);
		ecdsa.update(input, 0, input.length);
		return ecdsa;
	}

	private static final class Signer extends BaseJWSProvider implements JWSSigner {

		private final CipherParameters key;

		Signer(CipherParameters key) {
			super(Set.of(JWSAlgorithm.ES256));
			this.key = key;
		}

		@Override
		public Base64URL sign(JWSHeader header, byte[] input) {
			return new Base64URL(Bytes.encode(ecdsaOver(input, true, this.key).generateSignature()));
		}

	}

	private static final class Verifier extends BaseJWSProvider implements JWSVerifier {

		private final CipherParameters key;

		Verifier(CipherParameters key) {
			super(Set.of(JWSAlgorithm.ES256));
			this.key = key;
		}

		@Override
		public boolean verify(JWSHeader header, byte[] input, Base64URL signature) {
			return JWSAlgorithm.ES256.equals(header.getAlgorithm())
					&& new CriticalHeaderParamsDeferral().headerPasses(header)
					&& ecdsaOver(input, false, this.key).verifySignature(signature.decode());
		}

	}

}
