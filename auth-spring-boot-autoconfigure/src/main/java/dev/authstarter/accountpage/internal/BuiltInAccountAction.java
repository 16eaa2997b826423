package dev.authstarter.accountpage.internal;

import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;

/** The values of the account page's field {@code action}. */
public enum BuiltInAccountAction {

	PASSKEY_OPTIONS(null), PASSKEY_ADD("auth.notice.passkey-added"), PASSKEY_RENAME("auth.notice.passkey-renamed"),
	PASSKEY_REMOVE("auth.notice.passkey-removed"), PASSKEY_REQUIRE("auth.notice.passkey-required"), TOTP_BEGIN(null),
	TOTP_CONFIRM("auth.notice.app-added"), RECOVERY_NEW("auth.notice.recovery-codes-replaced"),
	SECOND_FACTOR_OFF("auth.notice.second-factor-off"), SIGN_OUT("auth.account.signed-out"),
	SIGN_OUT_OTHERS("auth.account.signed-out"), APP_REMOVE("auth.account.app-removed");

	private final @Nullable String doneText;

	BuiltInAccountAction(@Nullable String doneText) {
		this.doneText = doneText;
	}

	static Optional<BuiltInAccountAction> of(String field) {
		return Stream.of(values()).filter((action) -> action.field().equals(field)).findFirst();
	}

	String field() {
		return name().toLowerCase(Locale.ROOT).replace('_', '-');
	}

	/** The key of the text that says what has happened. */
	Optional<String> doneText() {
		return Optional.ofNullable(this.doneText);
	}

	/** The others only end sessions. */
	public boolean changesFactors() {
		return this != SIGN_OUT && this != SIGN_OUT_OTHERS && this != APP_REMOVE;
	}

	boolean turnsFactorOn() {
		return this == TOTP_CONFIRM || this == PASSKEY_REQUIRE;
	}

	/** The action whose page leads to this one, if there is such a page. */
	Optional<BuiltInAccountAction> page() {
		return switch (this) {
			case PASSKEY_OPTIONS, PASSKEY_ADD, PASSKEY_RENAME -> Optional.empty();
			case TOTP_CONFIRM -> Optional.of(TOTP_BEGIN);
			default -> Optional.of(this);
		};
	}

}
