package dev.authstarter.autoconfigure.internal.dormant;

import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.provider.AddressProviders;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.Siblings;
import dev.authstarter.factor.internal.gate.RememberedBrowsers;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.CrossSiteCheck;
import dev.authstarter.issuer.internal.consent.Consents;
import dev.authstarter.issuer.internal.sso.RememberedSignIns;
import dev.authstarter.issuer.internal.sso.SignInCookie;
import dev.authstarter.issuer.internal.sso.SingleSignOut;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.cookie.OwnCookieSessions;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.completion.Parking;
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
		return List.of(new Feature("single-sign-on", has(RememberedSignIns.class), this::endRememberedSignIns),
				new Feature("consent", has(Consents.class), this::endConsents),
				new Feature("remember-browser", remembers, this::endRememberedBrowsers));
	}

	private void endRememberedSignIns() {
		SignInCookie cookie = new SignInCookie(bean(Site.class), bean(Sealer.class));
		RememberedSignIns signIns = new RememberedSignIns(bean(AuthStore.class), cookie,
				this.properties.issuer().ttl().singleSignOn(), clock());
		new SingleSignOut(signIns, cookie, bean(SessionRows.class), (ended) -> {
		}, bean(CrossSiteCheck.class)).follow(bean(OwnCookieSessions.class));
	}

	private void endConsents() {
		SessionRows rows = bean(SessionRows.class);
		rows.addDependents(new Consents(bean(AuthStore.class), rows, clock()));
	}

	private void endRememberedBrowsers() {
		AuthStore store = bean(AuthStore.class);
		FactorSettings off = new FactorSettings(false, false, Set.of(), null, Duration.ZERO);
		Siblings siblings = new Siblings(store, new FactorStore(store, bean(SessionCodec.class), off),
				new Parking(store, clock()), AddressProviders.namesIn(this.properties));
		bean(SessionRows.class).addDependents(RememberedBrowsers.revocation(siblings));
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
