package dev.authstarter.factor.internal;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;

/**
 * A stored passkey. Times are epoch seconds.
 *
 * @param id the credential's id, in base64url
 * @param subject whom it signs in
 * @param identity with which it was added
 * @param tenure of the password with which it was added, if it was
 * @param key its attested credential data, in base64url
 * @param syncable whether it has ever shown WebAuthn's backup eligibility
 * @param usedAt zero if never
 * @param refused whether the application refused the last sign-in with it
 */
public record Passkey(String id, String name, String subject, StoredIdentity identity, @Nullable String tenure,
		String key, List<String> transports, boolean syncable, long counter, long createdAt, long usedAt,
		@JsonSetter(nulls = Nulls.AS_EMPTY) boolean refused) {

	public Passkey withName(String newName) {
		return new Passkey(this.id, newName, this.subject, this.identity, this.tenure, this.key, this.transports,
				this.syncable, this.counter, this.createdAt, this.usedAt, this.refused);
	}

	public Passkey withCounter(long newCounter, boolean nowSyncable) {
		return new Passkey(this.id, this.name, this.subject, this.identity, this.tenure, this.key, this.transports,
				this.syncable || nowSyncable, newCounter, this.createdAt, this.usedAt, this.refused);
	}

	public Passkey withLastUse(long at) {
		return new Passkey(this.id, this.name, this.subject, this.identity, this.tenure, this.key, this.transports,
				this.syncable, this.counter, this.createdAt, Math.max(this.usedAt, at), this.refused);
	}

	public Passkey refused(boolean nowRefused) {
		return new Passkey(this.id, this.name, this.subject, this.identity, this.tenure, this.key, this.transports,
				this.syncable, this.counter, this.createdAt, this.usedAt, nowRefused);
	}

	/** Its name in {@code amr}. */
	public String amr() {
		return this.syncable ? Assurance.SYNCED_PASSKEY : Assurance.DEVICE_PASSKEY;
	}

	@Override
	public String toString() {
		return "Passkey[" + this.subject + "]";
	}

	/** What its owner is shown, as plain data. */
	public Map<String, String> describe() {
		Map<String, String> shown = new TreeMap<>(Map.of("id", this.id, "name", this.name, "createdAt",
				Instant.ofEpochSecond(this.createdAt).toString()));
		if (this.usedAt > 0) {
			shown.put("lastUsedAt", Instant.ofEpochSecond(this.usedAt).toString());
		}
		return shown;
	}

}
