package dev.authstarter.accountpage.internal;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;

/**
 * Settings of the account page.
 *
 * @param enabled Whether to serve the account page. Default: true with
 * auth.account.actions, passkeys, MFA, third-party clients or the device flow.
 * @param path Account page path. Default: /account under the base path.
 */
@ConfigurationProperties("auth.account")
record AccountPageProperties(@Nullable Boolean enabled, @Nullable String path) {
}
