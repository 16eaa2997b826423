package dev.authstarter.issuer.resource.internal;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.internal.IssuerAutoConfiguration;
import dev.authstarter.issuer.internal.IssuerProperties;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.AuthStore;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.Sealer;
import org.apache.commons.logging.LogFactory;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;

/** Resource indicators, and the tokens of third parties. */
@AutoConfiguration(after = IssuerAutoConfiguration.class)
@Conditional(OnThirdPartyClients.class)
@ConditionalOnMissingBean(name = "authStarterThirdParties")
public final class ThirdPartyTokenAutoConfiguration {

	@Bean
	ThirdPartyTokenGenerator authStarterThirdPartyTokenGenerator(LocalKeys keys, Sealer sealer, AuthStore store,
			SessionVerifier verifier, Site site, AuthProperties properties) {
		if (properties.resources().isEmpty() && (!properties.issuer().thirdParties().isEmpty()
				|| properties.issuer().clients().values().stream().anyMatch(IssuerProperties.Client::consent))) {
			LogFactory.getLog(getClass())
				.warn("auth.resources is empty, so a third party's token is a session nowhere");
		}
		return new ThirdPartyTokenGenerator(keys, sealer, new PairwiseSubjects(store, sealer), verifier, site);
	}

}
