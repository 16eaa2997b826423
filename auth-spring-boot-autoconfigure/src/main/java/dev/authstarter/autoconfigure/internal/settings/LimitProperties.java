package dev.authstarter.autoconfigure.internal.settings;

import java.time.Duration;

import dev.authstarter.signin.internal.limit.LimitSettings;

import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The settings under {@code auth.limits}.
 *
 * @param messagesPerAddress Links and codes sent to one address within the window.
 * @param attemptsPerCode Tries at the codes of one flow.
 * @param failuresPerAccount Wrong passwords for one address within the window.
 * @param requestsPerIp Sends and guesses from one IP address within the window. An IPv6
 * /64 counts as one address, and a /48 as ten.
 * @param window Time over which the limits count.
 */
public record LimitProperties(@DefaultValue("5") int messagesPerAddress, @DefaultValue("5") int attemptsPerCode,
		@DefaultValue("10") int failuresPerAccount, @DefaultValue("600") int requestsPerIp,
		@DefaultValue("15m") Duration window) {

	public LimitSettings settings() {
		return new LimitSettings(Settings.positive(this.messagesPerAddress, "auth.limits.messages-per-address"),
				Settings.positive(this.attemptsPerCode, "auth.limits.attempts-per-code"),
				Settings.positive(this.failuresPerAccount, "auth.limits.failures-per-account"),
				Settings.positive(this.requestsPerIp, "auth.limits.requests-per-ip"),
				Settings.atLeastOneSecond(this.window, "auth.limits.window"));
	}

}
