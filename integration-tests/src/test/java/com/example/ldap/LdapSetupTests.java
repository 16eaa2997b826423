package com.example.ldap;

import java.time.Duration;
import java.util.Collection;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.IntStream;
import java.util.stream.Stream;

import javax.naming.Context;

import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Slapd;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.ldap.core.DirContextOperations;
import org.springframework.ldap.core.support.LdapContextSource;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.authentication.BadCredentialsException;
import org.springframework.security.authentication.ProviderManager;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.dao.DaoAuthenticationProvider;
import org.springframework.security.config.annotation.authentication.builders.AuthenticationManagerBuilder;
import org.springframework.security.config.ldap.LdapPasswordComparisonAuthenticationManagerFactory;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.userdetails.User;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.security.core.userdetails.UserDetailsService;
import org.springframework.security.crypto.password.PasswordEncoder;
import org.springframework.security.ldap.DefaultLdapUsernameToDnMapper;
import org.springframework.security.ldap.authentication.BindAuthenticator;
import org.springframework.security.ldap.authentication.LdapAuthenticationProvider;
import org.springframework.security.ldap.authentication.ad.ActiveDirectoryLdapAuthenticationProvider;
import org.springframework.security.ldap.search.FilterBasedLdapUserSearch;
import org.springframework.security.ldap.userdetails.DefaultLdapAuthoritiesPopulator;
import org.springframework.security.ldap.userdetails.LdapUserDetailsManager;
import org.springframework.security.ldap.userdetails.LdapUserDetailsMapper;
import org.springframework.security.ldap.userdetails.LdapUserDetailsService;
import org.springframework.security.provisioning.InMemoryUserDetailsManager;

import static com.example.ldap.Directory.ADA;
import static com.example.ldap.UserController.principal;
import static com.example.ldap.UserController.signIn;
import static com.example.ldap.UserController.signedIn;
import static com.example.ldap.UserController.who;
import static org.assertj.core.api.Assertions.assertThat;

/**
 * The ways in which applications connect Spring Security to a directory. Most are
 * providers of one application. OpenLDAP stands in for Active Directory.
 */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class LdapSetupTests {

	private static final Duration RENEWAL = Duration.ofHours(1);

	private static final String PATTERN = "uid={0},ou=people";

	private static final String GUID = "83828180-8584-8786-8889-8a8b0a2a5cff";

	private static final PasswordEncoder PLAIN = new PasswordEncoder() {

		@Override
		public String encode(CharSequence password) {
			return password.toString();
		}

		@Override
		public boolean matches(CharSequence password, String stored) {
			return password.toString().equals(stored);
		}

	};

	private final List<String> mapped = new CopyOnWriteArrayList<>();

	private final List<String> askedLocally = new CopyOnWriteArrayList<>();

	private Directory directory;

	private Slapd slapd;

	private TestApp app;

	private String id;

	@BeforeAll
	void start() {
		this.directory = new Directory();
		this.slapd = this.directory.server;
		LdapContextSource source = this.directory.source("app");
		TestApp.Builder builder = TestApp.with(UserController.class, ActiveDirectoryConfiguration.class)
			.libraries("ldap")
			.bean(LdapContextSource.class, source)
			.properties("auth.providers.passkey=", "auth.providers.named.user-details-service=people",
					"auth.providers.opaque.user-details-service=people",
					"auth.providers.anonymous.user-details-service=local",
					"auth.providers.searched-ad.user-details-service=directoryUsers",
					"auth.providers.numbered.ldap-id-attribute=employeeNumber",
					"auth.providers.red-hat.ldap-id-attribute=nsuniqueid");
		add(builder, "people", UserDetailsService.class, service());
		add(builder, "local", UserDetailsService.class, local());
		managers(source).forEach((name, manager) -> add(builder, name, AuthenticationManager.class, manager).properties(
				"auth.providers." + name + ".type=spring-security",
				"auth.providers." + name + ".authentication-manager=" + name));
		this.app = builder.initializer((context) -> context.getBeanDefinition("pattern").setPrimary(true)).start();
	}

	private static <T> TestApp.Builder add(TestApp.Builder builder, String name, Class<T> type, T bean) {
		return builder.initializer((context) -> context.registerBean(name, type, () -> bean));
	}

	private Map<String, AuthenticationManager> managers(LdapContextSource source) {
		Map<String, AuthenticationManager> managers = new HashMap<>();
		List.of("pattern", "numbered", "red-hat")
			.forEach((name) -> managers.put(name, new ProviderManager(bind(source, PATTERN))));
		List.of("anonymous", "named")
			.forEach((name) -> managers.put(name, new ProviderManager(bindWithoutGroups(this.directory.source("")))));
		managers.put("compare", compare(source));
		managers.put("dao", dao(service()));
		managers.put("manager", dao(userManager(source)));
		managers.put("mapper", new ProviderManager(withOwnMapper(source)));
		managers.put("mixed", new ProviderManager(bind(source, PATTERN), new DaoAuthenticationProvider(local())));
		managers.put("two", new ProviderManager(bind(source, "uid={0},ou=guests"), bind(source, PATTERN)));
		managers.put("clerk", new ProviderManager(withRoleAttribute(this.directory.source("clerk"))));
		managers.put("impatient", new ProviderManager(bind(impatient(), PATTERN)));
		managers.put("opaque",
				opaque(new ProviderManager(bind(source, PATTERN), new DaoAuthenticationProvider(local()))));
		managers.put("ad", new ProviderManager(activeDirectory()));
		managers.put("searched-ad", new ProviderManager(activeDirectory()));
		return managers;
	}

	private static BindAuthenticator authenticator(LdapContextSource source, String... patterns) {
		BindAuthenticator authenticator = new BindAuthenticator(source);
		authenticator.setUserDnPatterns(patterns);
		return authenticator;
	}

	private static LdapAuthenticationProvider bind(LdapContextSource source, String... patterns) {
		return new LdapAuthenticationProvider(authenticator(source, patterns),
				new DefaultLdapAuthoritiesPopulator(source, "ou=groups"));
	}

	private static LdapAuthenticationProvider bindWithoutGroups(LdapContextSource source) {
		return new LdapAuthenticationProvider(authenticator(source, PATTERN));
	}

	private static AuthenticationManager compare(LdapContextSource source) {
		var factory = new LdapPasswordComparisonAuthenticationManagerFactory(source, PLAIN);
		factory.setUserDnPatterns(PATTERN);
		factory.setLdapAuthoritiesPopulator(new DefaultLdapAuthoritiesPopulator(source, "ou=groups"));
		return factory.createAuthenticationManager();
	}

	private UserDetailsService service() {
		LdapContextSource source = this.directory.source("app");
		return new LdapUserDetailsService(new FilterBasedLdapUserSearch("ou=people", "(uid={0})", source),
				new DefaultLdapAuthoritiesPopulator(source, "ou=groups"));
	}

	private static UserDetailsService userManager(LdapContextSource source) {
		LdapUserDetailsManager manager = new LdapUserDetailsManager(source);
		manager.setUsernameMapper(new DefaultLdapUsernameToDnMapper("ou=people", "uid"));
		manager.setGroupSearchBase("ou=groups");
		manager.setGroupMemberAttributeName("member");
		return manager;
	}

	private static AuthenticationManager dao(UserDetailsService service) {
		DaoAuthenticationProvider provider = new DaoAuthenticationProvider(service);
		provider.setPasswordEncoder(PLAIN);
		return new ProviderManager(provider);
	}

	/** Its principal has no DN, and its first pattern may match somebody else. */
	private LdapAuthenticationProvider withOwnMapper(LdapContextSource source) {
		LdapAuthenticationProvider provider = bind(source, "uid={0},ou=guests", PATTERN);
		provider.setUserDetailsContextMapper(new LdapUserDetailsMapper() {
			@Override
			public UserDetails mapUserFromContext(DirContextOperations entry, String name,
					Collection<? extends GrantedAuthority> authorities) {
				LdapSetupTests.this.mapped.add(name);
				return new User(name, "", entry.getStringAttribute("title") == null, true, true, true, authorities);
			}
		});
		return provider;
	}

	private static LdapAuthenticationProvider withRoleAttribute(LdapContextSource source) {
		LdapAuthenticationProvider provider = bindWithoutGroups(source);
		LdapUserDetailsMapper mapper = new LdapUserDetailsMapper();
		mapper.setRoleAttributes(new String[] { "memberOf" });
		provider.setUserDetailsContextMapper(mapper);
		return provider;
	}

	private LdapContextSource impatient() {
		LdapContextSource source = this.directory.source("app");
		source.setBaseEnvironmentProperties(
				Map.of("com.sun.jndi.ldap.connect.timeout", "300", "com.sun.jndi.ldap.read.timeout", "300"));
		source.afterPropertiesSet();
		return source;
	}

	private UserDetailsService local() {
		UserDetailsService users = new InMemoryUserDetailsManager(
				User.withUsername("ada").password("{noop}local").roles("LOCAL").build(),
				User.withUsername("root").password("{noop}local").roles("LOCAL").build());
		return (name) -> {
			this.askedLocally.add(name);
			return users.loadUserByUsername(name);
		};
	}

	/** Returns the typed name as the principal. */
	private static AuthenticationManager opaque(AuthenticationManager manager) {
		return (token) -> UsernamePasswordAuthenticationToken.authenticated(token.getName(), null,
				manager.authenticate(token).getAuthorities());
	}

	/** OpenLDAP cannot bind by user principal name, so every bind is Ada's. */
	private ActiveDirectoryLdapAuthenticationProvider activeDirectory() {
		var provider = new ActiveDirectoryLdapAuthenticationProvider("example.com", this.slapd.address(),
				ADA + "," + Slapd.BASE);
		provider.setContextEnvironmentProperties(Map.of(Context.SECURITY_PRINCIPAL, ADA + "," + Slapd.BASE));
		return provider;
	}

	@BeforeEach
	void reset() {
		this.directory.reset();
		this.id = this.directory.idOf(ADA);
		this.mapped.clear();
		this.app.clock().advance(Duration.ofMinutes(16));
	}

	@AfterAll
	void stop() {
		if (this.app != null) {
			this.app.close();
			this.directory.close();
		}
	}

	private int status(String provider, String name, String password) {
		return signIn(this.app.visitor(), provider, name, password).status();
	}

	private void joinActiveDirectory() {
		this.slapd.set(ADA, "objectGUID", HexFormat.of().parseHex("808182838485868788898a8b0a2a5cff"));
		this.slapd.set(ADA, "sAMAccountName", "ada");
		this.slapd.set(ADA, "userPrincipalName", "ada@example.com");
		this.slapd.set(ADA, "userAccountControl", "512");
		this.slapd.set(ADA, "memberOf", "cn=Staff,ou=groups");
	}

	private static void assertIsOfferedNoPasskey(TestApp app, Visitor visitor) {
		assertThat(new AccountScript(visitor, app.clock()).act("passkey-options").error())
			.isEqualTo("passkey_not_offered");
	}

	@ParameterizedTest
	@CsvSource({ "pattern, LdapUserDetailsImpl", "compare, LdapUserDetailsImpl", "dao, LdapUserDetailsImpl",
			"manager, InetOrgPerson", "mapper, User", "mixed, LdapUserDetailsImpl", "two, LdapUserDetailsImpl",
			"named, LdapUserDetailsImpl", "opaque, String" })
	void userIsIdentifiedAndReloaded(String provider, String principal) {
		Visitor visitor = signedIn(this.app, provider, "ADA");
		assertThat(who(visitor)).startsWith(provider + ":" + this.id + " ada");
		assertThat(principal(visitor)).isEqualTo(principal + " ada");
		assertThat(status(provider, "ada", "wrong")).isEqualTo(400);
		this.directory.setMembers("cn=admins,ou=groups", ADA);
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).endsWith(" ada [ROLE_ADMINS, ROLE_STAFF]");
		this.slapd.set(ADA, "pwdAccountLockedTime", "000001010000Z");
		assertThat(status(provider, "ada", "ada-password")).isEqualTo(400);
		assertThat(principal(visitor)).isEqualTo("401");
	}

	@Test
	void metacharactersInADnStayText() {
		String dn = "uid=a\\, b/c*(d),ou=people";
		this.directory.addUser(dn, "ada");
		Visitor visitor = signedIn(this.app, "pattern", "A,   B/c*(d)");
		assertThat(who(visitor)).isEqualTo("pattern:" + this.directory.idOf(dn) + " a, b/c*(d) []");
		assertThat(principal(visitor)).isEqualTo("LdapUserDetailsImpl a, b/c*(d)");
		this.slapd.delete(dn);
		this.slapd.rename(ADA, "uid=ada,ou=sales,ou=people");
		for (String name : List.of("ada,ou=sales", "*", "#61", "\\61da", "\"ada\"")) {
			assertThat(status("pattern", name, "ada-password")).as(name).isEqualTo(400);
		}
		this.slapd.delete("uid=ada,ou=sales,ou=people");
	}

	@Test
	void mapperSeesOnlyTheStoredNameOfAnAuthenticatedUserAndCanDisableThem() {
		status("mapper", "ADA", "wrong");
		assertThat(this.mapped).isEmpty();
		Visitor visitor = signedIn(this.app, "mapper", "ADA");
		assertThat(this.mapped).containsOnly("ada");
		this.slapd.set(ADA, "title", "Former employee");
		assertThat(principal(visitor)).isEqualTo("401");
	}

	@Test
	void passwordDecidesBetweenEntriesOfOneName() {
		this.directory.addUser("uid=ada,ou=guests", "guest");
		Visitor visitor = signedIn(this.app, "mapper", "ada");
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).isEqualTo("mapper:" + this.id + " ada [ROLE_STAFF]");
		this.slapd.delete("uid=ada,ou=guests");
	}

	@Test
	void userWhoCannotBeSearchedForHasTheSameSubjectAndNoPasskey() {
		Visitor visitor = signedIn(this.app, "anonymous", "ADA");
		assertIsOfferedNoPasskey(this.app, visitor);
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).isEqualTo("anonymous:" + this.id + " ada []");
	}

	@Test
	void recordOfAUserWhoCanBeReadButNotSearchedForStillSignsIn() {
		this.directory.setMembers("cn=no-search", Directory.SERVICE);
		String token = this.app.bean(Sessions.class)
			.create(this.app.bean(SpringSecurityUsers.class).findSession("pattern", "ada").orElseThrow());
		assertThat(this.app.visitor().request("GET", "/principal").bearer(token).send().body()).contains("\"User ada");
	}

	@Test
	void groupsThatTheServiceAccountCannotReadAreKept() {
		this.slapd.set(ADA, "memberOf", "cn=staff");
		Visitor visitor = signedIn(this.app, "clerk", "ada");
		assertIsOfferedNoPasskey(this.app, visitor);
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).endsWith("[ROLE_CN=STAFF]");
	}

	@Test
	void wrongServicePasswordIsAnOutage() {
		Visitor visitor = signedIn(this.app, "pattern", "ada");
		this.slapd.set(Directory.SERVICE, "userPassword", "changed");
		assertThat(principal(visitor)).isEqualTo("503");
		assertThat(status("pattern", "ada", "ada-password")).isEqualTo(503);
		assertThat(status("named", "ada", "ada-password")).isEqualTo(503);
		this.slapd.set(Directory.SERVICE, "userPassword", "secret");
		assertThat(principal(visitor)).endsWith("ada");
	}

	@Test
	@Timeout(5)
	void directoryThatHangsGives503AfterTheApplicationsOwnTimeout() {
		this.slapd.freeze();
		try {
			assertThat(status("impatient", "ada", "ada-password")).isEqualTo(503);
		}
		finally {
			this.slapd.thaw();
		}
	}

	@Test
	void onlyUserOfABaseIsOutOnceDeleted() {
		this.directory.addUser("uid=eve,ou=guests", "ada");
		Visitor visitor = signedIn(this.app, "two", "eve");
		this.slapd.delete("uid=eve,ou=guests");
		assertThat(principal(visitor)).isEqualTo("401");
	}

	@Test
	void localStoreIsNeverAskedAboutAnLdapUserAndOutlivesTheDirectory() {
		Visitor ldap = signedIn(this.app, "mixed", "ada");
		Visitor local = this.app.visitor();
		signIn(local, "mixed", "ada", "local");
		this.slapd.delete(ADA);
		this.askedLocally.clear();
		assertThat(principal(ldap)).isEqualTo("401");
		assertThat(this.askedLocally).isEmpty();
		this.slapd.crash();
		try {
			this.app.clock().advance(RENEWAL);
			assertThat(who(local)).isEqualTo("mixed:ada ada [ROLE_LOCAL]");
			assertThat(status("mixed", "root", "local")).isEqualTo(303);
			assertThat(status("mixed", "bob", "bob-password")).isEqualTo(503);
			assertThat(status("ad", "ada", "ada-password")).isEqualTo(503);
		}
		finally {
			this.slapd.start();
		}
	}

	@Test
	void userWhomTheNamedServiceLacksGetsNoSubjectByName() {
		assertThat(status("opaque", "root", "local")).isEqualTo(400);
	}

	@Test
	void settingChoosesTheId() {
		this.slapd.set(ADA, "employeeNumber", "4(2)*");
		this.slapd.set(ADA, "nsUniqueId", "00112233-44556677-8899AABB-ccddeeff");
		Visitor numbered = signedIn(this.app, "numbered", "ada");
		Visitor redHat = signedIn(this.app, "red-hat", "ada");
		assertThat(who(numbered)).startsWith("numbered:employeenumber=4(2)* ada");
		assertThat(who(redHat)).startsWith("red-hat:00112233-4455-6677-8899-aabbccddeeff ada");
		assertThat(List.of(principal(numbered), principal(redHat))).containsOnly("LdapUserDetailsImpl ada");
		this.slapd.set("uid=bob,ou=people", "employeeNumber", "4(2)*");
		assertThat(status("numbered", "bob", "bob-password")).isEqualTo(503);
	}

	@Test
	void activeDirectoryUserHasTheirGuidAndOneRateLimit() {
		joinActiveDirectory();
		Visitor visitor = signedIn(this.app, "ad", "ADA@Example.com");
		assertThat(who(visitor)).isEqualTo("ad:" + GUID + " ada [Staff]");
		assertIsOfferedNoPasskey(this.app, visitor);
		IntStream.range(0, 10).forEach((i) -> assertThat(status("ad", "ada@example.com", "wrong")).isEqualTo(400));
		assertThat(status("ad", "ada", "ada-password")).isEqualTo(429);
	}

	@Test
	void activeDirectoryUserIsReloadedThroughTheNamedService() {
		joinActiveDirectory();
		Visitor visitor = signedIn(this.app, "searched-ad", "ADA@Example.com");
		this.slapd.set(ADA, "memberOf", "cn=Admins,ou=groups");
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).isEqualTo("searched-ad:" + GUID + " ada [Admins]");
		this.slapd.set(ADA, "userAccountControl", "514");
		assertThat(principal(visitor)).isEqualTo("401");
	}

	@Test
	void failureThatIsReportedAsBadCredentialsIsAnOutage() {
		AuthenticationManager manager = (token) -> {
			throw new BadCredentialsException("Bad credentials",
					new javax.naming.NamingException("LDAP response read timed out"));
		};
		try (TestApp other = single().bean(AuthenticationManager.class, manager).start()) {
			assertThat(signIn(other.visitor(), "login", "ada", "ada-password").status()).isEqualTo(503);
		}
	}

	private TestApp.Builder single(Class<?>... more) {
		return TestApp.with(Stream.concat(Stream.of(UserController.class), Stream.of(more)).toArray(Class<?>[]::new))
			.libraries("ldap")
			.properties("auth.providers.login.type=spring-security");
	}

	@Test
	void namedServiceDoesNotReplaceTheGlobalManager() {
		try (TestApp other = add(single(GlobalManager.class), "people", UserDetailsService.class, service())
			.bean(LdapContextSource.class, this.directory.source(""))
			.properties("auth.providers.login.user-details-service=people")
			.start()) {
			Visitor visitor = signedIn(other, "login", "ADA");
			other.clock().advance(RENEWAL);
			assertThat(who(visitor)).isEqualTo("login:" + this.id + " ada [ROLE_STAFF]");
		}
	}

	@Test
	void customManagersLdapUsersAreIdentifiedThroughTheContextSource() {
		LdapContextSource source = this.directory.source("");
		AuthenticationManager inner = new ProviderManager(bindWithoutGroups(source),
				new DaoAuthenticationProvider(local()));
		try (TestApp other = single().bean(AuthenticationManager.class, inner::authenticate)
			.bean(LdapContextSource.class, source)
			.bean(UserDetailsService.class, local())
			.start()) {
			Visitor ldap = signedIn(other, "login", "ADA");
			Visitor local = other.visitor();
			signIn(local, "login", "ada", "local");
			other.clock().advance(RENEWAL);
			assertThat(who(ldap)).isEqualTo("login:" + this.id + " ada []");
			assertThat(who(local)).isEqualTo("login:ada ada [ROLE_LOCAL]");
		}
	}

	@Test
	void customManagersLdapUsersAreReloadedThroughTheProviderBean() {
		LdapAuthenticationProvider provider = bind(this.directory.source("app"), PATTERN);
		try (TestApp other = single().bean(AuthenticationManager.class, provider::authenticate)
			.bean(LdapAuthenticationProvider.class, provider)
			.start()) {
			Visitor visitor = signedIn(other, "login", "ADA");
			assertThat(who(visitor)).isEqualTo("login:" + this.id + " ada [ROLE_STAFF]");
			this.slapd.delete(ADA);
			assertThat(principal(visitor)).isEqualTo("401");
		}
	}

	@Test
	void customManagersLdapUsersGetNoSubjectByName(CapturedOutput log) {
		LdapAuthenticationProvider provider = bind(this.directory.source("app"), PATTERN);
		try (TestApp other = single().bean(AuthenticationManager.class, provider::authenticate).start()) {
			assertThat(signIn(other.visitor(), "login", "ada", "ada-password").status()).isEqualTo(503);
			assertThat(log).contains("Declare the directory's ContextSource");
		}
	}

	@Test
	void wrongIdSettingsStopStartUp() {
		LdapContextSource source = this.directory.source("app");
		TestApp.Builder two = single().bean(AuthenticationManager.class,
				new ProviderManager(bind(source, PATTERN), bind(source, "uid={0},ou=guests")));
		assertThat(two.properties("auth.providers.login.ldap-id-attribute=uid)(").failure())
			.contains("not the name of an LDAP attribute");
		assertThat(two.properties("auth.providers.login.ldap-id-attribute=uid").failure())
			.contains("give each directory a provider of its own");
	}

	static class GlobalManager {

		@Autowired
		void configure(AuthenticationManagerBuilder auth, LdapContextSource source) throws Exception {
			auth.ldapAuthentication().contextSource(source).userDnPatterns(PATTERN).groupSearchBase(null);
		}

	}

}
