package dev.authstarter.provider.springsecurity.internal;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.stream.Stream;

import dev.authstarter.internal.SpringFields;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.io.support.PropertiesLoaderUtils;
import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.support.AbstractContextSource;
import org.springframework.security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider;

/**
 * Sets the timeouts that an application has left out. JNDI has none by default, so a
 * directory that hangs would hold a request thread for every sign-in and renewal.
 */
final class LdapTimeouts {

	private static final Log logger = LogFactory.getLog(LdapTimeouts.class);

	private static final String CONNECT = "com.sun.jndi.ldap.connect.timeout";

	private static final String READ = "com.sun.jndi.ldap.read.timeout";

	private LdapTimeouts() {
	}

	/** It also finds the context source inside a pool, a proxy or an observed one. */
	static void applyTo(ContextSource source) {
		if (SpringFields.targetOf(source) instanceof AbstractContextSource target) {
			Map<String, Object> missing = missingFrom(environment(target, "baseEnv"));
			// The second is a cached copy of the first.
			environment(target, "baseEnv").putAll(missing);
			environment(target, "anonymousEnv").putAll(missing);
			return;
		}
		Object owner = Stream.of("dirContextPooledObjectFactory", "dirContextPoolableObjectFactory")
			.flatMap((field) -> SpringFields.find(source, field, Object.class).stream())
			.findFirst()
			.orElse(source);
		Stream.of("contextSource", "target", "delegate")
			.flatMap((field) -> SpringFields.find(owner, field, ContextSource.class).stream())
			.filter((inner) -> !inner.equals(source))
			.forEach(LdapTimeouts::applyTo);
	}

	static void applyTo(ActiveDirectoryLdapAuthenticationProvider provider) {
		Map<String, Object> environment = environmentOf(provider);
		environment.putAll(missingFrom(environment));
		if (!environment.isEmpty()) {
			provider.setContextEnvironmentProperties(environment);
		}
	}

	/** A copy of the provider's JNDI environment. */
	static Map<String, Object> environmentOf(ActiveDirectoryLdapAuthenticationProvider provider) {
		return new HashMap<>(environment(provider, "contextEnvironmentProperties"));
	}

	@SuppressWarnings("unchecked")
	private static Map<String, Object> environment(Object owner, String field) {
		return (Map<String, Object>) SpringFields.find(owner, field, Object.class).orElseGet(HashMap::new);
	}

	private static Map<String, Object> missingFrom(Map<String, Object> environment) {
		Properties declared = jndiProperties();
		declared.putAll(environment);
		Map<String, Object> missing = new HashMap<>(Map.of(CONNECT, "10000", READ, "30000"));
		missing.keySet().removeIf(declared::containsKey);
		// A connect timeout needs unconnected sockets, which many factories do not make.
		if (declared.containsKey("java.naming.ldap.factory.socket")) {
			missing.remove(CONNECT);
		}
		if (!missing.isEmpty()) {
			logger.info("Added default timeouts, in milliseconds, to the LDAP environment: " + missing);
		}
		return missing;
	}

	private static Properties jndiProperties() {
		try {
			return PropertiesLoaderUtils.loadAllProperties("jndi.properties");
		}
		catch (IOException ex) {
			throw new UncheckedIOException(ex);
		}
	}

}
