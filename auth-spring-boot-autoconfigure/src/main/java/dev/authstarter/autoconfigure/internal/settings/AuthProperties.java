package dev.authstarter.autoconfigure.internal.settings;

import java.util.List;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.NestedConfigurationProperty;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * The core's settings. Each feature declares its own with {@code @AuthFeature}.
 *
 * @param baseUrl Address of the application as browsers see it, such as
 * https://app.example.com. Unset, it is http://localhost with the server's port.
 * @param basePath Path under which the auth routes are served.
 * @param publicPaths Path patterns that need no session in the default security chain.
 * @param allowedOrigins Front ends that may call with credentials, post forms and be
 * redirected to, such as https://*.preview.example.com.
 * @param allowedEmails Proven addresses that may sign in, such as *@example.com. Empty
 * admits everyone.
 * @param audiences Audiences whose tokens count as a session here. Unset, it is the
 * issuer URL, or the client id in the client role.
 * @param secret Secret that encrypts private keys in the store.
 * @param applicationKeys Keys under auth that are the application's own, such as
 * auth.audience, and no misspelt settings.
 */
@ConfigurationProperties("auth")
public record AuthProperties(@Nullable String baseUrl, @DefaultValue("/auth") String basePath,
		@DefaultValue List<String> publicPaths, @DefaultValue List<String> allowedOrigins,
		@DefaultValue List<String> allowedEmails, @DefaultValue List<String> audiences, @Nullable String secret,
		@DefaultValue List<String> applicationKeys,
		@DefaultValue @NestedConfigurationProperty SessionProperties session,
		@DefaultValue @NestedConfigurationProperty KeyProperties keys,
		@DefaultValue @NestedConfigurationProperty StoreProperties store,
		@DefaultValue @NestedConfigurationProperty MessageProperties messages,
		@DefaultValue @NestedConfigurationProperty LimitProperties limits,
		@DefaultValue @NestedConfigurationProperty UiProperties ui,
		@DefaultValue @NestedConfigurationProperty AccountProperties account,
		@DefaultValue @NestedConfigurationProperty OutboundProperties outbound) {

	@Override
	public String toString() {
		return "AuthProperties[baseUrl=" + this.baseUrl + "]";
	}

}
