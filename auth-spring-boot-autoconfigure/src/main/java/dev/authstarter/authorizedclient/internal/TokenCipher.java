package dev.authstarter.authorizedclient.internal;

import java.text.ParseException;
import java.util.Base64;
import java.util.Optional;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import dev.authstarter.internal.Json;
import dev.authstarter.token.internal.DataEncryptionKey;
import dev.authstarter.token.internal.Sealer;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.JacksonException;

/**
 * Encrypts tokens with a key that is derived for their subject and provider, so that an
 * entry is useless under another's name. {@link Sealer#seal} is too limited in size for
 * some providers' tokens.
 */
final class TokenCipher {

	private static final String PURPOSE = "provider tokens";

	private final DataEncryptionKey dataKey;

	/** Saves reading the data key for each API call. */
	private volatile @Nullable Sealer lastLoaded;

	TokenCipher(DataEncryptionKey dataKey) {
		this.dataKey = dataKey;
	}

	/** Reads the data key again, since a store that was emptied has a new one. */
	String encrypt(TokenKey key, StoredTokens tokens) {
		JWEObject jwe = new JWEObject(new JWEHeader(JWEAlgorithm.DIR, EncryptionMethod.A256GCM),
				new Payload(Json.write(tokens)));
		try {
			jwe.encrypt(new DirectEncrypter(secret(key, load())));
			return jwe.serialize();
		}
		catch (JOSEException ex) {
			throw new IllegalStateException("This JVM cannot encrypt with AES", ex);
		}
	}

	/** Empty unless the text was encrypted for this key. */
	Optional<StoredTokens> decrypt(TokenKey key, String text) {
		return Optional.ofNullable(this.lastLoaded)
			.flatMap((sealer) -> decrypt(text, secret(key, sealer)))
			.or(() -> decrypt(text, secret(key, load())));
	}

	private static Optional<StoredTokens> decrypt(String text, byte[] secret) {
		try {
			JWEObject jwe = JWEObject.parse(text);
			jwe.decrypt(new DirectDecrypter(secret));
			return Optional.of(Json.read(jwe.getPayload().toString(), StoredTokens.class));
		}
		catch (ParseException | JOSEException | JacksonException ex) {
			return Optional.empty();
		}
	}

	private Sealer load() {
		Sealer sealer = this.dataKey.sealer();
		this.lastLoaded = sealer;
		return sealer;
	}

	private static byte[] secret(TokenKey key, Sealer sealer) {
		return Base64.getUrlDecoder().decode(sealer.hash(PURPOSE, key.id()));
	}

}
