package dev.authstarter.internal;

import java.io.IOException;
import java.lang.reflect.Field;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;

import org.springframework.aop.framework.ProxyFactory;
import org.springframework.aot.hint.RuntimeHints;
import org.springframework.aot.hint.RuntimeHintsRegistrar;
import org.springframework.aot.hint.predicate.RuntimeHintsPredicates;
import org.springframework.beans.factory.aot.AotServices;
import org.springframework.util.ClassUtils;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

/** Fails when an upgrade of Spring renames a private field that the starter reads. */
class SpringFieldsTests {

	/** Each line has a class below {@code org.springframework}, and fields of it. */
	private static final String FIELDS = """
			web.servlet.handler.AbstractHandlerMapping adaptedInterceptors
			security.authentication.ProviderManager parent
			security.authentication.dao.DaoAuthenticationProvider userDetailsService
			security.authentication.dao.AbstractUserDetailsAuthenticationProvider authoritiesMapper
			security.authentication.dao.AbstractUserDetailsAuthenticationProvider preAuthenticationChecks
			security.authentication.dao.AbstractUserDetailsAuthenticationProvider postAuthenticationChecks
			security.config.annotation.web.configurers.ExceptionHandlingConfigurer authenticationEntryPoint
			security.web.access.ExceptionTranslationFilter requestCache
			security.web.authentication.AbstractAuthenticationProcessingFilter successHandler authenticationManager
			security.web.authentication.AbstractAuthenticationProcessingFilter continueChainBeforeSuccessfulAuthentication
			security.web.authentication.AbstractAuthenticationProcessingFilter securityContextRepository rememberMeServices
			security.web.authentication.AuthenticationFilter securityContextRepository
			security.web.authentication.logout.LogoutFilter logoutRequestMatcher
			security.web.authentication.rememberme.RememberMeAuthenticationFilter successHandler rememberMeServices
			security.web.authentication.rememberme.RememberMeAuthenticationFilter securityContextRepository
			security.web.context.SecurityContextHolderFilter securityContextRepository
			security.web.csrf.CsrfFilter tokenRepository
			security.web.savedrequest.RequestCacheAwareFilter requestCache
			security.web.session.ConcurrentSessionFilter sessionRegistry
			security.ldap.authentication.AbstractLdapAuthenticationProvider authoritiesMapper userDetailsContextMapper
			security.ldap.authentication.AbstractLdapAuthenticator contextSource userSearch userDnFormat
			security.ldap.authentication.LdapAuthenticationProvider authenticator authoritiesPopulator
			security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider domain url rootDn searchFilter
			security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider authoritiesPopulator
			security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider contextEnvironmentProperties
			security.ldap.search.FilterBasedLdapUserSearch contextSource searchBase searchFilter
			security.ldap.userdetails.LdapUserDetailsManager usernameMapper template
			security.ldap.userdetails.LdapUserDetailsMapper roleAttributes
			security.ldap.userdetails.LdapUserDetailsService userSearch userDetailsMapper authoritiesPopulator
			ldap.core.support.AbstractContextSource baseEnv anonymousEnv
			ldap.core.support.ObservationContextSource contextSource
			ldap.transaction.compensating.manager.TransactionAwareContextSourceProxy target
			""";

	@Test
	void everyFieldExistsAndHasAHint() throws ReflectiveOperationException {
		RuntimeHints hints = new RuntimeHints();
		AotServices.factories()
			.load(RuntimeHintsRegistrar.class)
			.stream()
			.filter((registrar) -> registrar.getClass().getName().startsWith("dev.authstarter."))
			.forEach((registrar) -> registrar.registerHints(hints, getClass().getClassLoader()));
		for (String line : FIELDS.lines().toList()) {
			String[] words = line.split(" ");
			Class<?> type = ClassUtils.forName("org.springframework." + words[0], null);
			for (String name : Stream.of(words).skip(1).toList()) {
				Field field = type.getDeclaredField(name);
				assertThat(RuntimeHintsPredicates.reflection().onFieldAccess(field)).as("%s", field).accepts(hints);
			}
		}
	}

	@Test
	void everyFieldThatTheSourceNamesIsListed() throws IOException {
		Pattern call = Pattern.compile("(?:SpringFields\\s*\\.\\w+\\([\\w.]+,|chain\\.find\\()\\s*\"(\\w+)\"");
		Set<String> named = new TreeSet<>();
		try (Stream<Path> files = Files.walk(Path.of("src/main/java"))) {
			for (Path file : files.filter(Files::isRegularFile).toList()) {
				call.matcher(Files.readString(file)).results().forEach((found) -> named.add(found.group(1)));
			}
		}
		assertThat(named).contains("parent", "requestCache").isSubsetOf(FIELDS.split("\\s"));
	}

	@Test
	void findWhenASubclassHidesTheFieldThenReadsTheSuperclasssThroughAProxy() {
		Object proxy = new ProxyFactory(new Subclass()).getProxy();
		assertThat(SpringFields.find(proxy, "value", String.class)).contains("base");
		assertThat(SpringFields.findAll(proxy, "value", String.class)).containsExactly("base", "subclass");
	}

	@Test
	void getWhenTheFieldIsMissingThenNamesIt() {
		assertThatIllegalStateException().isThrownBy(() -> SpringFields.get(new Base(), "other", String.class))
			.withMessageContaining("'other'");
	}

	static class Base {

		@SuppressWarnings("unused")
		private final String value = "base";

	}

	static class Subclass extends Base {

		@SuppressWarnings("unused")
		private final String value = "subclass";

	}

}
