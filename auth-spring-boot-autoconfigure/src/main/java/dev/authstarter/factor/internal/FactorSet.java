package dev.authstarter.factor.internal;

import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonSetter;
import com.fasterxml.jackson.annotation.Nulls;
import dev.authstarter.internal.Bytes;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import org.jspecify.annotations.Nullable;

/**
 * All factors of one user. They are a single store entry, so one compare-and-set keeps
 * every invariant.
 *
 * @param userHandle the random WebAuthn user handle
 * @param epoch changed to invalidate all remembered browsers
 * @param subjects the subjects that have added or verified a factor
 * @param reliedOn whether the handler or a step-up has required one of these factors
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record FactorSet(String userHandle, String epoch, List<String> subjects, @Nullable String email,
		List<Passkey> passkeys, boolean passkeyRequired, @Nullable Totp app, @Nullable Recovery recovery,
		@JsonSetter(nulls = Nulls.AS_EMPTY) boolean reliedOn) {

	private static final int MAX_PASSKEYS = 20;

	static final FactorSet NONE = new FactorSet("", "", List.of(), null, List.of(), false, null, null, false);

	public FactorSet {
		reliedOn = reliedOn && (app != null || !passkeys.isEmpty());
		passkeyRequired = passkeyRequired && !passkeys.isEmpty();
		recovery = (app != null || !passkeys.isEmpty()) ? recovery : null;
	}

	/** Whether the user has turned MFA on. */
	public boolean hasMfa() {
		return this.app != null || this.passkeyRequired;
	}

	/** Whether the user has a factor to present where MFA is required. */
	public boolean hasAny() {
		return this.app != null || !this.passkeys.isEmpty();
	}

	/**
	 * The earliest time at which a browser can have been remembered: when TOTP was
	 * enrolled, or when a passkey first became the second factor and got recovery codes.
	 */
	public Optional<Long> enrolledAt() {
		return Optional.ofNullable(this.app)
			.map(Totp::createdAt)
			.or(() -> Optional.ofNullable(this.recovery).map(Recovery::createdAt));
	}

	/**
	 * Whether changes need MFA. A passkey that one client requires is not asked for
	 * elsewhere, but must not be replaceable from elsewhere either.
	 */
	public boolean protectsChanges() {
		return hasMfa() || this.reliedOn;
	}

	public boolean lacksRecoveryCodes() {
		return hasAny() && !hasMfa() && this.recovery == null;
	}

	public boolean isEnforced(boolean required) {
		return required ? hasAny() : hasMfa();
	}

	public int recoveryCodesLeft() {
		return (this.recovery != null) ? this.recovery.hashes().size() : 0;
	}

	public Optional<Passkey> passkey(String id) {
		return this.passkeys.stream().filter((passkey) -> passkey.id().equals(id)).findFirst();
	}

	/** Adds the passkey, or replaces the one with the same id. */
	public FactorSet with(Passkey passkey) {
		Stream<Passkey> all = passkey(passkey.id()).isPresent()
				? this.passkeys.stream().map((old) -> old.id().equals(passkey.id()) ? passkey : old)
				: Stream.concat(this.passkeys.stream(), Stream.of(passkey));
		return copy(all.toList(), this.passkeyRequired, this.app, this.recovery);
	}

	public FactorSet withNewPasskey(Passkey passkey) {
		requireRoomForPasskey();
		if (this.userHandle.isEmpty() || passkey(passkey.id()).isPresent()) {
			throw new SignInException(ErrorCodes.INVALID_PASSKEY,
					"The passkey is already registered, or all of the user's MFA factors were removed during its registration");
		}
		return with(passkey);
	}

	public void requireRoomForPasskey() {
		if (this.passkeys.size() >= MAX_PASSKEYS) {
			throw new SignInException("too_many_passkeys",
					"The user already has the maximum number of passkeys: " + MAX_PASSKEYS);
		}
	}

	public FactorSet withoutPasskey(String id) {
		return copy(this.passkeys.stream().filter((passkey) -> !passkey.id().equals(id)).toList(), this.passkeyRequired,
				this.app, this.recovery);
	}

	public FactorSet withApp(@Nullable Totp changed) {
		return copy(this.passkeys, this.passkeyRequired, changed, this.recovery);
	}

	public FactorSet withRecovery(@Nullable Recovery changed) {
		return copy(this.passkeys, this.passkeyRequired, this.app, changed);
	}

	public FactorSet withPasskeyRequired() {
		return copy(this.passkeys, true, this.app, this.recovery);
	}

	public FactorSet withoutMfa() {
		return copy(this.passkeys, false, null, null);
	}

	public FactorSet withoutRememberedBrowsers() {
		return new FactorSet(this.userHandle, Bytes.randomText(9), this.subjects, this.email, this.passkeys,
				this.passkeyRequired, this.app, this.recovery, this.reliedOn);
	}

	public FactorSet asReliedOn() {
		return new FactorSet(this.userHandle, this.epoch, this.subjects, this.email, this.passkeys,
				this.passkeyRequired, this.app, this.recovery, true);
	}

	public FactorSet linkedTo(FactorOwner owner) {
		return new FactorSet(this.userHandle.isEmpty() ? Bytes.randomText(32) : this.userHandle, this.epoch,
				Stream.concat(this.subjects.stream(), Stream.of(owner.subject())).distinct().toList(),
				(owner.email() != null) ? owner.email() : this.email, this.passkeys, this.passkeyRequired, this.app,
				this.recovery, this.reliedOn);
	}

	FactorSet withEmail(String changed) {
		return new FactorSet(this.userHandle, this.epoch, this.subjects, changed, this.passkeys, this.passkeyRequired,
				this.app, this.recovery, this.reliedOn);
	}

	FactorSet withoutSubject(String subject) {
		List<String> others = this.subjects.stream().filter((other) -> !other.equals(subject)).toList();
		return new FactorSet(this.userHandle, this.epoch, others, this.email, this.passkeys, this.passkeyRequired,
				this.app, this.recovery, this.reliedOn);
	}

	private FactorSet copy(List<Passkey> newPasskeys, boolean required, @Nullable Totp newApp,
			@Nullable Recovery newRecovery) {
		return new FactorSet(this.userHandle, this.epoch, this.subjects, this.email, newPasskeys, required, newApp,
				newRecovery, this.reliedOn);
	}

	@Override
	public String toString() {
		return "FactorSet" + this.subjects;
	}

	/**
	 * An authenticator app.
	 *
	 * @param secret encrypted under the data key
	 * @param lastStep the time step of the last code that was accepted
	 */
	public record Totp(String secret, long lastStep, long createdAt, long usedAt) {
	}

	/**
	 * The unused codes. The receipt is a digest of the last code used and its sign-in.
	 */
	public record Recovery(List<String> hashes, long createdAt, long usedAt, @Nullable String receipt) {
	}

}
