package dev.authstarter.autoconfigure.internal.session;

import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.sso.DeviceCookie;
import dev.authstarter.token.internal.Sealer;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;

/** What a sign-out reaches beside the session itself, with or without single sign-on. */
@Configuration(proxyBeanMethods = false)
@Conditional(OnOwnSessions.class)
public final class SignOutConfiguration {

	@Bean
	@ConditionalOnBooleanProperty("auth.issuer.enabled")
	@ConditionalOnBooleanProperty(name = "auth.issuer.single-sign-on", havingValue = false, matchIfMissing = true)
	DeviceCookie authStarterDeviceCookie(Site site, Sealer sealer) {
		return new DeviceCookie(site, sealer);
	}

}
