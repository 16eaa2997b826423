package dev.authstarter.autoconfigure.internal.signin;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.limit.AccountRateLimiter;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.signin.internal.limit.KnownBrowsers;
import dev.authstarter.signin.internal.limit.RateLimitCounters;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.Sealer;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;

/** The limits under {@code auth.limits}. */
@Configuration(proxyBeanMethods = false)
final class RateLimitConfiguration {

	@Bean
	RateLimitCounters authStarterRateLimitCounters(AuthStore store, Sealer sealer, AuthClock clock) {
		return new RateLimitCounters(store, sealer, clock.get());
	}

	@Bean
	KnownBrowsers authStarterKnownBrowsers(Site site, Sealer sealer) {
		return new KnownBrowsers(site, sealer);
	}

	@Bean
	IpRateLimiter authStarterIpRateLimiter(RateLimitCounters counters, AuthProperties properties) {
		return new IpRateLimiter(counters, properties.limits().settings());
	}

	@Bean
	AccountRateLimiter authStarterAccountRateLimiter(RateLimitCounters counters, IpRateLimiter ips,
			KnownBrowsers browsers, AuthProperties properties) {
		return new AccountRateLimiter(counters, ips, browsers, properties.limits().settings());
	}

}
