package dev.authstarter.token.internal;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;

import dev.authstarter.internal.Bytes;

/**
 * The single key from {@code auth.keys.private-key}, which is never written to the store.
 */
public final class ConfiguredKey implements LocalKeys {

	private final SigningKey key;

	private final byte[] rootSecret;

	private final Supplier<List<AdditionalVerifyingKeys>> additional;

	public ConfiguredKey(SigningKey key, Supplier<List<AdditionalVerifyingKeys>> additional) {
		this.key = key;
		this.additional = additional;
		String privatePart = (String) Objects.requireNonNull(key.privateJwk().toJSONObject().get("d"));
		this.rootSecret = Bytes.hmac(Base64.getUrlDecoder().decode(privatePart), "root secret");
	}

	@Override
	public Optional<VerifyingKey> find(String keyId) {
		return this.key.id().equals(keyId) ? Optional.of(this.key.verifyingKey()) : Optional.empty();
	}

	@Override
	public SigningKey signingKey(Instant tokenExpiry) {
		return this.key;
	}

	@Override
	public List<VerifyingKey> published() {
		List<VerifyingKey> keys = new ArrayList<>(List.of(this.key.verifyingKey()));
		this.additional.get().forEach((more) -> keys.addAll(more.get()));
		return keys;
	}

	@Override
	public byte[] rootSecret() {
		return this.rootSecret;
	}

}
