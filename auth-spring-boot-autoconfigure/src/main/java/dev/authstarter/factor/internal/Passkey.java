package dev.authstarter.factor.internal;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;

/**
 * A stored passkey. Times are epoch seconds.
 *
 * @param id the credential id, in base64url
 * @param subject the subject that it signs in
 * @param identity the identity that registered it
 * @param generation the generation of the password that registered it, if a password did
 * @param key the attested credential data, in base64url
 * @param syncable whether it has ever reported WebAuthn's backup eligibility
 * @param usedAt zero if never used
 * @param refused whether the application refused the last sign-in with it
 */
public record Passkey(String id, String name, String subject, StoredIdentity identity,
		@JsonProperty("tenure") @Nullable String generation, String key, List<String> transports, boolean syncable,
		long counter, long createdAt, long usedAt, @JsonSetter(nulls = Nulls.AS_EMPTY) boolean refused) {

	public Passkey withName(String newName) {
		return new Passkey(this.id, newName, this.subject, this.identity, this.generation, this.key, this.transports,
				this.syncable, this.counter, this.createdAt, this.usedAt, this.refused);
	}

	Passkey withIdentity(StoredIdentity changed) {
		return new Passkey(this.id, this.name, this.subject, changed, this.generation, this.key, this.transports,
				this.syncable, this.counter, this.createdAt, this.usedAt, this.refused);
	}

	public Passkey withCounter(long newCounter, boolean nowSyncable) {
		return new Passkey(this.id, this.name, this.subject, this.identity, this.generation, this.key, this.transports,
				this.syncable || nowSyncable, newCounter, this.createdAt, this.usedAt, this.refused);
	}

	public Passkey withLastUse(long at) {
		return new Passkey(this.id, this.name, this.subject, this.identity, this.generation, this.key, this.transports,
				this.syncable, this.counter, this.createdAt, Math.max(this.usedAt, at), this.refused);
	}

	public Passkey refused(boolean nowRefused) {
		return new Passkey(this.id, this.name, this.subject, this.identity, this.generation, this.key, this.transports,
				this.syncable, this.counter, this.createdAt, this.usedAt, nowRefused);
	}

	/** Its authentication method reference (RFC 8176 §2). */
	public String amr() {
		return this.syncable ? Assurance.SYNCED_PASSKEY : Assurance.DEVICE_PASSKEY;
	}

	@Override
	public String toString() {
		return "Passkey[" + this.subject + "]";
	}

	public Map<String, Object> describe() {
		Map<String, Object> shown = new TreeMap<>(Map.of("id", this.id, "name", this.name, "createdAt",
				Instant.ofEpochSecond(this.createdAt).toString()));
		if (this.usedAt > 0) {
			shown.put("lastUsedAt", Instant.ofEpochSecond(this.usedAt).toString());
		}
		return shown;
	}

	public Map<String, Object> describe(boolean signsIn) {
		Map<String, Object> shown = describe();
		shown.put("signsIn", signsIn);
		return shown;
	}

}
