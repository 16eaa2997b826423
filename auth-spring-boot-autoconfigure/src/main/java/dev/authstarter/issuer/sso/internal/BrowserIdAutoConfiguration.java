package dev.authstarter.issuer.sso.internal;

import dev.authstarter.autoconfigure.internal.settings.OnLocalSessionsCondition;
import dev.authstarter.web.internal.account.OnAccountSections;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;
import org.springframework.core.Ordered;

/**
 * Groups sessions by browser at an issuer without single sign-on. That takes a cookie
 * which outlives sign-out, so it is on only if the account page lists devices.
 */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE)
@Conditional({ OnLocalSessionsCondition.class, OnAccountSections.class })
@ConditionalOnBooleanProperty("auth.issuer.enabled")
@ConditionalOnBooleanProperty(name = "auth.issuer.single-sign-on", havingValue = false, matchIfMissing = true)
@Import(BrowserIdCookie.class)
public final class BrowserIdAutoConfiguration {

}
