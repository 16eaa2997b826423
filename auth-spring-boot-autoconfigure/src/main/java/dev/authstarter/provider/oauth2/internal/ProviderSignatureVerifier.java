package dev.authstarter.provider.oauth2.internal;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.Signature;
import java.security.spec.X509EncodedKeySpec;
import java.text.ParseException;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.crypto.ECDSAVerifier;
import com.nimbusds.jose.crypto.MACVerifier;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.OctetKeyPair;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.util.ByteUtils;
import dev.authstarter.internal.remote.RemoteKeySet;
import dev.authstarter.signin.internal.remote.ProviderHttp;

/** Verifies the provider's signature on an ID token or a userinfo response. */
final class ProviderSignatureVerifier {

	/** What precedes the 32 bytes of an Ed25519 key in X.509 (RFC 8410 §4). */
	private static final String ED25519_PREFIX = "302a300506032b6570032100";

	private final OAuth2Registration registration;

	private final ProviderMetadataResolver server;

	private final RemoteKeySet<List<JWK>> keys;

	ProviderSignatureVerifier(OAuth2Registration registration, ProviderMetadataResolver server, ProviderHttp http) {
		this.registration = registration;
		this.server = server;
		this.keys = http.keys(() -> server.endpoint(OAuth2Registration.JWKS));
	}

	static Optional<JWSObject> parse(String token) {
		try {
			return Optional.of(JWSObject.parse(token));
		}
		catch (ParseException | RuntimeException ex) {
			return Optional.empty();
		}
	}

	/**
	 * HMAC with the client secret (OpenID Connect Core §10.1) is allowed only if the
	 * metadata lists it, and never for a token from the browser.
	 */
	boolean allows(JWSAlgorithm algorithm) {
		if (JWSAlgorithm.Family.HMAC_SHA.contains(algorithm)) {
			return !this.registration.idTokenOnly && this.server.supportsSigningAlgorithm(algorithm.getName());
		}
		return JWSAlgorithm.Family.SIGNATURE.contains(algorithm);
	}

	boolean verifies(JWSObject jws) {
		JWSAlgorithm algorithm = jws.getHeader().getAlgorithm();
		if (!allows(algorithm)) {
			return false;
		}
		if (JWSAlgorithm.Family.HMAC_SHA.contains(algorithm)) {
			return isSignedWithSecret(jws);
		}
		return ProviderHttp.translateFailure(() -> this.keys.find((all) -> all.stream()
			.filter((key) -> matchesHeader(key, jws.getHeader()) && isSignedBy(key, jws))
			.findFirst())).isPresent();
	}

	/** The key or the header may lack a {@code kid}, and several keys may share one. */
	private static boolean matchesHeader(JWK key, JWSHeader header) {
		String id = header.getKeyID();
		return (key.getKeyID() == null || id == null || id.isEmpty() || key.getKeyID().equals(id))
				&& (key.getAlgorithm() == null || key.getAlgorithm().equals(header.getAlgorithm()));
	}

	private boolean isSignedWithSecret(JWSObject jws) {
		try {
			return jws.verify(new MACVerifier(this.registration.secret.get()));
		}
		catch (JOSEException ex) {
			// The secret is shorter than the hash, which RFC 7518 §3.2 forbids.
			return false;
		}
	}

	private static boolean isSignedBy(JWK key, JWSObject jws) {
		try {
			if (key instanceof RSAKey rsa) {
				return jws.verify(new RSASSAVerifier(rsa));
			}
			if (key instanceof ECKey ec) {
				return jws.verify(new ECDSAVerifier(ec));
			}
			return key instanceof OctetKeyPair pair && isSignedByEd25519(pair, jws);
		}
		catch (JOSEException | GeneralSecurityException ex) {
			return false;
		}
	}

	/** With the JDK, since Nimbus would need Tink for this. */
	private static boolean isSignedByEd25519(OctetKeyPair key, JWSObject jws) throws GeneralSecurityException {
		if (!Curve.Ed25519.equals(key.getCurve()) || !JWSAlgorithm.Family.ED.contains(jws.getHeader().getAlgorithm())
				|| jws.getHeader().getCriticalParams() != null) {
			return false;
		}
		byte[] encoded = ByteUtils.concat(HexFormat.of().parseHex(ED25519_PREFIX), key.getDecodedX());
		Signature signature = Signature.getInstance("Ed25519");
		signature.initVerify(KeyFactory.getInstance("Ed25519").generatePublic(new X509EncodedKeySpec(encoded)));
		signature.update(jws.getSigningInput());
		return signature.verify(jws.getSignature().decode());
	}

}
