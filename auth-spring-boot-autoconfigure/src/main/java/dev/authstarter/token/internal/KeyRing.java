package dev.authstarter.token.internal;

import java.text.ParseException;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.JWK;
import dev.authstarter.internal.Bytes;

/**
 * The signing keys and the root secret. They are one store entry, so that nodes can
 * change them by compare-and-set. Times are epoch seconds.
 *
 * @param keys in the order in which they become the signing key
 */
record KeyRing(String rootSecret, List<Key> keys) {

	/** Allows for clock skew, and for verifiers that are lenient about expiry. */
	private static final long LEEWAY = 300;

	/** Extending a key by an extra day limits writes to about one a day. */
	private static final long EXTENSION_MARGIN = 86_400;

	static KeyRing of(SigningKey first, long now) {
		return new KeyRing(Bytes.randomText(32), List.of(Key.of(first, now)));
	}

	/** The newest private key whose signing period has begun. */
	Key signer(long now) {
		List<Key> privateKeys = this.keys.stream().filter(Key::canSign).toList();
		return privateKeys.stream()
			.filter((key) -> key.signsFrom() <= now)
			.reduce((older, newer) -> newer)
			.orElse(privateKeys.get(0));
	}

	Key newest() {
		return this.keys.get(this.keys.size() - 1);
	}

	boolean hasRequiredParts() {
		return this.rootSecret.matches("[\\w-]{43}") && this.keys.stream().allMatch(Objects::nonNull)
				&& this.keys.stream().anyMatch(Key::canSign);
	}

	boolean hasPendingKey(long now) {
		return !newest().equals(signer(now));
	}

	List<String> ids() {
		return this.keys.stream().map(Key::id).toList();
	}

	KeyRing withKey(SigningKey key, long signsFrom) {
		return with(Stream.concat(this.keys.stream(), Stream.of(Key.of(key, signsFrom))));
	}

	/** Adds another server's key. A private one becomes the signing key immediately. */
	KeyRing withImportedKey(JWK jwk, long lastExpiry, long now) {
		Stream<Key> imported = Stream.of(new Key(jwk.getKeyID(), jwk.toJSONObject(), now - LEEWAY, lastExpiry));
		return with(jwk.isPrivate() ? Stream.concat(this.keys.stream(), imported)
				: Stream.concat(imported, this.keys.stream()));
	}

	/** Keeps the signing key published at least until a token's expiry. */
	KeyRing extendedTo(long tokenExpiry, long now) {
		Key signer = signer(now);
		if (signer.lastExpiry() >= tokenExpiry) {
			return this;
		}
		Key extended = new Key(signer.id(), signer.jwk(), signer.signsFrom(), tokenExpiry + EXTENSION_MARGIN);
		return with(this.keys.stream().map((key) -> key.equals(signer) ? extended : key));
	}

	/**
	 * A retired key loses its private part, and is removed once its last token has
	 * expired.
	 */
	KeyRing pruned(long now) {
		int signer = this.keys.indexOf(signer(now - LEEWAY));
		Stream<Key> retired = this.keys.stream()
			.limit(signer)
			.filter((key) -> key.lastExpiry() + LEEWAY > now)
			.map(Key::publicPart);
		return with(Stream.concat(retired, this.keys.stream().skip(signer)));
	}

	/**
	 * An attacker who has one private key may have the whole ring. So the root secret is
	 * replaced, a new key signs immediately, a pending key is dropped, and the others are
	 * kept only for verification.
	 */
	KeyRing withdraw(String id, SigningKey replacement, long now) {
		Stream<Key> kept = this.keys.stream()
			.filter((key) -> !key.id().equals(id) && key.lastExpiry() > 0)
			.map(Key::publicPart);
		return new KeyRing(Bytes.randomText(32), kept.toList()).withKey(replacement, now);
	}

	private KeyRing with(Stream<Key> changed) {
		return new KeyRing(this.rootSecret, changed.toList());
	}

	@Override
	public String toString() {
		return "Ring" + this.keys;
	}

	/**
	 * One key pair, or the public key of a retired one.
	 *
	 * @param lastExpiry the latest expiry of any token that it signed; zero if it signed
	 * none
	 */
	record Key(String id, Map<String, Object> jwk, long signsFrom, long lastExpiry) {

		static Key of(SigningKey key, long signsFrom) {
			return new Key(key.id(), key.privateJwk().toJSONObject(), signsFrom, 0);
		}

		boolean canSign() {
			return this.jwk.containsKey("d");
		}

		/**
		 * Whether the key was imported. Generated keys have their thumbprint as their id.
		 */
		boolean isImported() {
			try {
				return !this.id.equals(parse().computeThumbprint().toString());
			}
			catch (JOSEException ex) {
				throw KeyRingCipher.damaged();
			}
		}

		Key publicPart() {
			return canSign() ? new Key(this.id, parse().toPublicJWK().toJSONObject(), this.signsFrom, this.lastExpiry)
					: this;
		}

		JWK parse() {
			try {
				return JWK.parse(this.jwk);
			}
			catch (ParseException ex) {
				throw KeyRingCipher.damaged();
			}
		}

		@Override
		public String toString() {
			return this.id;
		}

	}

}
