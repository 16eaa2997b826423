package dev.authstarter.factor.internal;

import java.time.Duration;
import java.util.Set;

import dev.authstarter.accountpage.internal.AccountPageAutoConfiguration;
import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthProvidersAutoConfiguration;
import dev.authstarter.autoconfigure.internal.provider.AddressProviderSupport;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.autoconfigure.internal.web.WebConfiguration;
import dev.authstarter.factor.Factors;
import dev.authstarter.internal.Events;
import dev.authstarter.message.internal.SecurityNotifier;
import dev.authstarter.mfa.internal.MfaAutoConfiguration;
import dev.authstarter.mfa.internal.MfaPolicy;
import dev.authstarter.mfa.internal.MfaProperties;
import dev.authstarter.passkey.internal.PasskeyAutoConfiguration;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.signin.internal.CredentialGenerations;
import dev.authstarter.signin.internal.completion.PendingSignInRepository;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.web.internal.account.DeviceNames;
import dev.authstarter.web.internal.account.TemplateDates;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnMissingBean;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Conditional;
import org.springframework.context.annotation.Import;

/** Passkeys, second factors and the account page. A test slice leaves it out. */
@AutoConfiguration(after = { AuthAutoConfiguration.class, AuthProvidersAutoConfiguration.class })
@Conditional(OnFactors.class)
@Import({ PasskeyAutoConfiguration.class, MfaAutoConfiguration.class, AccountPageAutoConfiguration.class })
public final class FactorAutoConfiguration {

	@Bean
	FactorSettings authStarterFactorSettings(AuthProperties properties) {
		MfaProperties second = properties.secondFactor();
		Duration remember = second.rememberBrowser();
		return new FactorSettings(properties.hasSecondFactor(), second.mode() == MfaProperties.Mode.REQUIRED,
				Set.copyOf(second.skipFor()),
				(remember != null) ? Settings.atLeastOneSecond(remember, "auth.second-factor.remember-browser") : null,
				Settings.atLeastOneSecond(properties.account().maxAge(), "auth.account.max-age"));
	}

	@Bean
	FactorRepository authStarterFactorRepository(AuthProperties properties, StoreMode mode, AuthStore store,
			SessionCodec codec, FactorSettings settings) {
		mode.requireStore(properties.hasSecondFactor() ? "auth.second-factor.mode"
				: (properties.hasFactors() ? "The passkey provider" : "auth.account.enabled"));
		return new FactorRepository(store, codec, settings);
	}

	@Bean
	SubjectsByAddress authStarterSubjectsByAddress(AuthProperties properties, AuthStore store, FactorRepository factors,
			SessionRepository sessions, PendingSignInRepository pendingSignIns) {
		SubjectsByAddress subjectsByAddress = new SubjectsByAddress(store, factors, pendingSignIns,
				AddressProviderSupport.namesIn(properties));
		if (properties.hasFactors()) {
			sessions.addWatcher(subjectsByAddress);
			sessions.addDependents(subjectsByAddress);
		}
		return subjectsByAddress;
	}

	@Bean
	SubjectsByIdentity authStarterSubjectsByIdentity(AuthProperties properties, AuthStore store, SessionCodec codec,
			SessionRepository sessions) {
		SubjectsByIdentity subjects = new SubjectsByIdentity(store, codec);
		if (properties.hasFactors()) {
			sessions.addWatcher(subjects);
		}
		return subjects;
	}

	@Bean
	MfaPolicy authStarterMfaPolicy(FactorSettings settings, FactorRepository factors,
			SubjectsByAddress subjectsByAddress, SubjectsByIdentity subjects, SessionCodec codec) {
		return new MfaPolicy(settings, factors, subjectsByAddress, subjects, codec);
	}

	@Bean
	FactorChanges authStarterFactorChanges(SubjectsByAddress subjectsByAddress, FactorRepository factors,
			SessionRepository sessions, ApplicationEventPublisher events, SecurityNotifier securityNotifier) {
		return new FactorChanges(factors, sessions, new Events(events), securityNotifier, subjectsByAddress);
	}

	@Bean
	@ConditionalOnMissingBean
	Factors authStarterFactors(FactorRepository factors, FactorChanges changes, SubjectsByAddress subjectsByAddress,
			SubjectsByIdentity subjects, AuthStore entries) {
		return new DefaultFactors(factors, changes, subjectsByAddress, subjects, new CredentialGenerations(entries));
	}

	@Bean
	DeviceNames authStarterDeviceNames(WebConfiguration.Look look) {
		look.pages().share("dates", new TemplateDates());
		return new DeviceNames(look.pages());
	}

}
