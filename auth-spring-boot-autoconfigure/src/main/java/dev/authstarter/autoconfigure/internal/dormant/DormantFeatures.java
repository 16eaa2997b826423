package dev.authstarter.autoconfigure.internal.dormant;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.provider.AddressProviderSupport;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.factor.internal.FactorRepository;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.SubjectsByAddress;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.issuer.consent.internal.ConsentService;
import dev.authstarter.issuer.sso.internal.SingleLogoutHandler;
import dev.authstarter.issuer.sso.internal.SsoCookie;
import dev.authstarter.issuer.sso.internal.SsoSessionRepository;
import dev.authstarter.mfa.internal.RememberedBrowsers;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreEntry;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.token.internal.Sealer;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.SmartInitializingSingleton;

/**
 * Remembered sign-ins, consents and remembered browsers outlast their setting, and would
 * let a thief back in once it is on again. So the store notes which features it has had,
 * and a node without one of them still ends what a sign-out or reset should end.
 */
public final class DormantFeatures implements SmartInitializingSingleton {

	private static final String KIND = "feature";

	private static final String OWNER = "used";

	private final AuthProperties properties;

	private final BeanFactory beans;

	public DormantFeatures(AuthProperties properties, BeanFactory beans) {
		this.properties = properties;
		this.beans = beans;
	}

	@Override
	public void afterSingletonsInstantiated() {
		if (!has(StoreMode.class) || bean(StoreMode.class).stateless()) {
			return;
		}
		AuthStore store = bean(AuthStore.class);
		List<StoreKey> used = store.list(KIND, OWNER).stream().map(StoreEntry::key).toList();
		for (Feature feature : features()) {
			StoreKey key = new StoreKey(KIND, OWNER, feature.name());
			if (feature.on() && !used.contains(key)) {
				store.putIfAbsent(key, "", AuthStore.NEVER);
			}
			else if (!feature.on() && used.contains(key)) {
				feature.keepEnding().run();
			}
		}
	}

	private List<Feature> features() {
		boolean remembers = this.properties.hasSecondFactor()
				&& this.properties.secondFactor().rememberBrowser() != null;
		return List.of(new Feature("single-sign-on", has(SsoSessionRepository.class), this::endRememberedSignIns),
				new Feature("consent", has(ConsentService.class), this::endConsents),
				new Feature("remember-browser", remembers, this::endRememberedBrowsers));
	}

	private void endRememberedSignIns() {
		SsoCookie cookie = new SsoCookie(bean(Site.class), bean(Sealer.class));
		SsoSessionRepository signIns = new SsoSessionRepository(bean(AuthStore.class), cookie,
				this.properties.issuer().ttl().singleSignOn(), clock());
		new SingleLogoutHandler(signIns, cookie, bean(SessionRepository.class), (ended) -> {
		}, bean(CrossSiteCheck.class)).follow(bean(LocalCookieSessions.class));
	}

	private void endConsents() {
		SessionRepository sessions = bean(SessionRepository.class);
		sessions.addDependents(new ConsentService(bean(AuthStore.class), sessions, clock()));
	}

	private void endRememberedBrowsers() {
		AuthStore store = bean(AuthStore.class);
		FactorSettings off = new FactorSettings(false, false, Set.of(), null, Duration.ZERO);
		SubjectsByAddress subjectsByAddress = new SubjectsByAddress(store,
				new FactorRepository(store, bean(SessionCodec.class), off), bean(PendingSignInRepository.class),
				AddressProviderSupport.namesIn(this.properties));
		bean(SessionRepository.class).addDependents(RememberedBrowsers.revocation(subjectsByAddress));
	}

	private Clock clock() {
		return bean(AuthClock.class).get();
	}

	private boolean has(Class<?> type) {
		return this.beans.getBeanProvider(type).getIfAvailable() != null;
	}

	private <T> T bean(Class<T> type) {
		return this.beans.getBean(type);
	}

	/**
	 * @param name is stored
	 */
	private record Feature(String name, boolean on, Runnable keepEnding) {
	}

}
