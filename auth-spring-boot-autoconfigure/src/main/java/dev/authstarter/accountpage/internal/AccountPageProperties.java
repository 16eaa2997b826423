package dev.authstarter.accountpage.internal;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * Settings of the account page.
 *
 * @param enabled Whether there is an account page. Unset, there is one if passkeys, a
 * second factor, third parties or the device flow are on.
 * @param path Path of the account page inside the application. Unset, it is /account
 * below the base path.
 */
@ConfigurationProperties("auth.account")
record AccountPageProperties(@Nullable Boolean enabled, @Nullable String path) {
}
