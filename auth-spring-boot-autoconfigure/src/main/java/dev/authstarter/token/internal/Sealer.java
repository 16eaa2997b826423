package dev.authstarter.token.internal;

import java.text.ParseException;
import java.util.Optional;
import java.util.function.Supplier;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import tools.jackson.core.JacksonException;

/**
 * Provides authenticated encryption for values that pass through the browser, and keyed
 * hashes of secrets for the store. Each purpose has its own derived key, so a value for
 * one purpose is never accepted for another.
 */
public final class Sealer {

	/**
	 * CBC with HMAC, because GCM limits the number of random nonces for each key, and
	 * anyone can start flows.
	 */
	private static final JWEHeader HEADER = new JWEHeader(JWEAlgorithm.DIR, EncryptionMethod.A128CBC_HS256);

	/**
	 * The header is constant and left out of the sealed text, so an attacker cannot
	 * choose another.
	 */
	private static final String PREFIX = HEADER.toBase64URL() + "..";

	private final Supplier<byte[]> rootSecret;

	public Sealer(Supplier<byte[]> rootSecret) {
		this.rootSecret = rootSecret;
	}

	public String seal(String purpose, Object value) {
		JWEObject jwe = new JWEObject(HEADER, new Payload(Json.write(value)));
		try {
			jwe.encrypt(new DirectEncrypter(key("seal " + purpose)));
		}
		catch (JOSEException ex) {
			throw new IllegalStateException("This JVM cannot encrypt with AES", ex);
		}
		return jwe.serialize().substring(PREFIX.length());
	}

	/** Empty unless the text is exactly what {@link #seal} returned for this purpose. */
	public <T> Optional<T> open(String purpose, String sealed, Class<T> type) {
		return (sealed.length() <= SignedClaims.MAX_TOKEN_LENGTH) ? openStored(purpose, sealed, type)
				: Optional.empty();
	}

	/** As {@link #open} without its size limit, for text that no request supplied. */
	public <T> Optional<T> openStored(String purpose, String sealed, Class<T> type) {
		if (!Bytes.isCanonicalBase64Url(sealed)) {
			return Optional.empty();
		}
		try {
			JWEObject jwe = JWEObject.parse(PREFIX + sealed);
			jwe.decrypt(new DirectDecrypter(key("seal " + purpose)));
			return Optional.of(Json.read(jwe.getPayload().toString(), type));
		}
		catch (ParseException | JOSEException | JacksonException ex) {
			return Optional.empty();
		}
	}

	/** A keyed hash of 43 characters, usable as part of a store key. */
	public String hash(String purpose, String value) {
		return Bytes.encode(Bytes.hmac(key("hash " + purpose), value));
	}

	private byte[] key(String label) {
		return Bytes.hmac(this.rootSecret.get(), label);
	}

}
