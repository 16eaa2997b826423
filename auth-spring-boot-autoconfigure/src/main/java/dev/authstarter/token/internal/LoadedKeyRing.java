package dev.authstarter.token.internal;

import java.util.Base64;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.nimbusds.jose.jwk.JWK;

/** A key ring as it was last read from the store, with its keys parsed. */
final class LoadedKeyRing {

	final String text;

	final KeyRing ring;

	final boolean upToDate;

	final byte[] rootSecret;

	private final Map<String, VerifyingKey> verifying = new LinkedHashMap<>();

	private final Map<String, SigningKey> signing = new HashMap<>();

	LoadedKeyRing(String text, KeyRing ring, boolean upToDate) {
		this.text = text;
		this.ring = ring;
		this.upToDate = upToDate;
		this.rootSecret = Base64.getUrlDecoder().decode(this.ring.rootSecret());
		for (KeyRing.Key key : this.ring.keys()) {
			JWK jwk = key.parse();
			this.verifying.put(key.id(), VerifyingKey.ofLocal(jwk.toPublicJWK()).orElseThrow(KeyRingCipher::damaged));
			if (key.canSign()) {
				this.signing.put(key.id(), new SigningKey(jwk));
			}
		}
	}

	Optional<VerifyingKey> find(String id) {
		return Optional.ofNullable(this.verifying.get(id));
	}

	List<VerifyingKey> published() {
		return List.copyOf(this.verifying.values());
	}

	SigningKey signingKey(KeyRing.Key key) {
		return Objects.requireNonNull(this.signing.get(key.id()));
	}

}
