package dev.authstarter.issuer.dynamicclient.internal;

import org.springframework.boot.context.properties.ConfigurationProperties;
import org.springframework.boot.context.properties.bind.DefaultValue;

/**
 * Limits on dynamic client registration.
 *
 * @param clientRegistrationsPerIp OAuth clients that one IP address may register in a
 * day.
 * @param clientRegistrationsPerDay OAuth clients that may be registered in a day, in all.
 */
@ConfigurationProperties("auth.limits")
record RegistrationLimitProperties(@DefaultValue("200") int clientRegistrationsPerIp,
		@DefaultValue("10000") int clientRegistrationsPerDay) {

}
