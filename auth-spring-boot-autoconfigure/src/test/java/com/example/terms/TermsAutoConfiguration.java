package com.example.terms;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.AuthFeature;

import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBooleanProperty;
import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/** A feature of another library, for {@code ExternalFeatureTests}. */
@AutoConfiguration(after = AuthAutoConfiguration.class)
@ConditionalOnBooleanProperty("auth.terms.enabled")
@AuthFeature(properties = { TermsAutoConfiguration.TermsProperties.class, TermsAutoConfiguration.TermsLimits.class },
		providerProperties = TermsAutoConfiguration.TermsProviderProperties.class)
public class TermsAutoConfiguration {

	@ConfigurationProperties("auth.terms")
	public record TermsProperties(boolean enabled, @DefaultValue("1") int version,
			@DefaultValue("") String signingSecret) {
	}

	@ConfigurationProperties("auth.limits")
	public record TermsLimits(@DefaultValue("3") int reminders) {
	}

	public record TermsProviderProperties(String termsUrl, boolean termsRequired) {
	}

}
