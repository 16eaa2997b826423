package dev.authstarter.issuer.consent.internal;

import dev.authstarter.signin.internal.ConnectedApps;
import dev.authstarter.web.internal.account.AccountSection;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.page.PageMessages;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.AutoConfigureOrder;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.context.annotation.Bean;
import org.springframework.core.Ordered;

/** Lists connected applications on the account page. */
@AutoConfiguration
@AutoConfigureOrder(Ordered.LOWEST_PRECEDENCE - 1)
@ConditionalOnBean(ConnectedApps.class)
public final class ConnectedAppsAutoConfiguration {

	@Bean
	AccountSection authStarterConnectedAppsSection(ConnectedApps apps, PageMessages messages) {
		return new ConnectedAppsSection(apps, new DeviceNames(messages));
	}

}
