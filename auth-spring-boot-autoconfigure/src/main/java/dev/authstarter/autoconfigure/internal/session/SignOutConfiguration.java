package dev.authstarter.autoconfigure.internal.session;

import dev.authstarter.autoconfigure.internal.factor.OnFactors;
import dev.authstarter.autoconfigure.internal.settings.OnOwnSessions;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.sso.ClientSessionsNotice;
import dev.authstarter.issuer.internal.sso.DeviceCookie;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.completion.Gates;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.signin.internal.step.GateSteps;
import dev.authstarter.token.internal.Sealer;
import dev.authstarter.web.internal.signout.PendingSignInCanceller;

import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Import;

/** What a sign-out reaches beside the session itself, with or without single sign-on. */
@Configuration(proxyBeanMethods = false)
@Import(NativeAppConfiguration.class)
@Conditional(OnOwnSessions.class)
public final class SignOutConfiguration {

	@Bean
	PendingSignInCanceller authStarterUnfinishedSignIns(FlowCookies cookies, Gates gates, GateSteps steps, Site site) {
		return new PendingSignInCanceller(cookies, gates, steps, site);
	}

	/** A cookie that outlasts a sign-out is set only where devices are listed. */
	@Configuration(proxyBeanMethods = false)
	@Conditional({ OnOwnSessions.class, OnFactors.class })
	@ConditionalOnBooleanProperty("auth.issuer.enabled")
	@ConditionalOnBooleanProperty(name = "auth.issuer.single-sign-on", havingValue = false, matchIfMissing = true)
	static class IssuerWithoutSingleSignOn {

		@Bean
		DeviceCookie authStarterDeviceCookie(Site site, Sealer sealer) {
			return new DeviceCookie(site, sealer);
		}

		@Bean
		ClientSessionsNotice authStarterIndependentClients(SessionRows rows) {
			return new ClientSessionsNotice(rows);
		}

	}

}
