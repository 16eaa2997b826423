package dev.authstarter.autoconfigure;

import java.time.Duration;
import java.util.Set;

import dev.authstarter.autoconfigure.internal.factor.AccountConfiguration;
import dev.authstarter.autoconfigure.internal.factor.OnFactors;
import dev.authstarter.autoconfigure.internal.factor.PasskeyConfiguration;
import dev.authstarter.autoconfigure.internal.factor.SecondFactorConfiguration;
import dev.authstarter.autoconfigure.internal.provider.AddressProviders;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.SecondFactorProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.factor.Factors;
import dev.authstarter.factor.internal.Dates;
import dev.authstarter.factor.internal.DeviceNames;
import dev.authstarter.factor.internal.FactorChanges;
import dev.authstarter.factor.internal.FactorSettings;
import dev.authstarter.factor.internal.FactorStore;
import dev.authstarter.factor.internal.SecondFactorPolicy;
import dev.authstarter.factor.internal.Siblings;
import dev.authstarter.factor.internal.StoredFactors;
import dev.authstarter.factor.internal.SubjectsByIdentity;
import dev.authstarter.internal.Events;
import dev.authstarter.message.internal.Notices;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.PasswordTenures;
import dev.authstarter.signin.internal.completion.Admissions;
import dev.authstarter.signin.internal.completion.Parking;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;

import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;

/** Passkeys, second factors and the account page. A test slice leaves it out. */
@AutoConfiguration(after = { AuthAutoConfiguration.class, AuthProvidersAutoConfiguration.class })
@Conditional(OnFactors.class)
@Import({ PasskeyConfiguration.class, SecondFactorConfiguration.class, AccountConfiguration.class })
public final class AuthFactorAutoConfiguration {

	@Bean
	FactorSettings authStarterFactorSettings(AuthProperties properties) {
		SecondFactorProperties second = properties.secondFactor();
		Duration remember = second.rememberBrowser();
		return new FactorSettings(properties.hasSecondFactor(), second.mode() == SecondFactorProperties.Mode.REQUIRED,
				Set.copyOf(second.skipFor()),
				(remember != null) ? Settings.atLeastASecond(remember, "auth.second-factor.remember-browser") : null,
				Settings.atLeastASecond(properties.account().maxAge(), "auth.account.max-age"));
	}

	@Bean
	FactorStore authStarterFactorStore(AuthProperties properties, StoreMode mode, AuthStore store, SessionCodec codec,
			FactorSettings settings) {
		mode.requireStore(properties.hasSecondFactor() ? "auth.second-factor.mode"
				: (properties.hasFactors() ? "The passkey provider" : "auth.account.enabled"));
		return new FactorStore(store, codec, settings);
	}

	@Bean
	SmartInitializingSingleton authStarterFactorSwitch(Admissions admissions) {
		return admissions::keepAssurance;
	}

	@Bean
	Siblings authStarterSiblings(AuthProperties properties, AuthStore store, FactorStore factors, SessionRows rows,
			AuthClock clock) {
		Siblings siblings = new Siblings(store, factors, new Parking(store, clock.get()),
				AddressProviders.namesIn(properties));
		if (properties.hasFactors()) {
			rows.addWatcher(siblings);
			rows.addDependents(siblings);
		}
		return siblings;
	}

	@Bean
	SubjectsByIdentity authStarterSubjectsByIdentity(AuthProperties properties, AuthStore store, SessionCodec codec,
			SessionRows rows) {
		SubjectsByIdentity subjects = new SubjectsByIdentity(store, codec);
		if (properties.hasFactors()) {
			rows.addWatcher(subjects);
		}
		return subjects;
	}

	@Bean
	SecondFactorPolicy authStarterSecondFactorPolicy(FactorSettings settings, FactorStore store, Siblings siblings,
			SubjectsByIdentity subjects, SessionCodec codec) {
		return new SecondFactorPolicy(settings, store, siblings, subjects, codec);
	}

	@Bean
	FactorChanges authStarterFactorChanges(Siblings siblings, FactorStore store, SessionRows rows,
			ApplicationEventPublisher events, Notices notices) {
		return new FactorChanges(store, rows, new Events(events), notices, siblings);
	}

	@Bean
	@ConditionalOnMissingBean
	Factors authStarterFactors(FactorStore store, FactorChanges changes, Siblings siblings, SubjectsByIdentity subjects,
			AuthStore entries) {
		return new StoredFactors(store, changes, siblings, subjects, new PasswordTenures(entries));
	}

	@Bean
	DeviceNames authStarterDeviceNames(WebConfiguration.Look look) {
		look.pages().share("dates", new Dates());
		return new DeviceNames(look.pages());
	}

}
