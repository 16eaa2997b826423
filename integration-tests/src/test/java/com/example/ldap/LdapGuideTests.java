package com.example.ldap;

import java.time.Duration;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

import javax.naming.NamingException;
import javax.naming.directory.DirContext;

import dev.authstarter.docs.Guide;
import dev.authstarter.provider.springsecurity.SpringSecurityUsers;
import dev.authstarter.support.AccountScript;
import dev.authstarter.support.SoftPasskey;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import dev.authstarter.support.servers.Slapd;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.boot.test.system.CapturedOutput;
import org.springframework.boot.test.system.OutputCaptureExtension;
import org.springframework.ldap.core.support.LdapContextSource;

import static com.example.ldap.Directory.ADA;
import static com.example.ldap.UserController.principal;
import static com.example.ldap.UserController.signIn;
import static com.example.ldap.UserController.signedIn;
import static com.example.ldap.UserController.who;
import static org.assertj.core.api.Assertions.assertThat;

/** Follows the LDAP guide against OpenLDAP. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
@ExtendWith(OutputCaptureExtension.class)
class LdapGuideTests {

	private static final Duration RENEWAL = Duration.ofHours(1);

	private Directory directory;

	private Slapd slapd;

	private TestApp app;

	private String subject;

	@BeforeAll
	void start() {
		this.directory = new Directory();
		this.slapd = this.directory.server;
		this.app = new Guide("guides/ldap").app(LdapConfiguration.class, UserController.class)
			.libraries("ldap")
			.properties("ldap.url=" + this.slapd.url(), "ldap.password=secret")
			.start();
	}

	@BeforeEach
	void reset() {
		this.directory.reset();
		this.subject = "login:" + this.directory.idOf(ADA);
		this.app.clock().advance(Duration.ofMinutes(16));
	}

	@AfterAll
	void stop() {
		if (this.app != null) {
			this.app.close();
			this.directory.close();
		}
	}

	private Visitor ada() {
		return signedIn(this.app, "login", "ada");
	}

	private int status(String name, String password) {
		return signIn(this.app.visitor(), "login", name, password).status();
	}

	private AccountScript account(Visitor visitor) {
		return new AccountScript(visitor, this.app.clock());
	}

	private String whoPresents(SoftPasskey passkey) {
		Visitor visitor = this.app.visitor();
		int status = AccountScript.present(visitor, AccountScript.PASSKEY, passkey).status();
		return (status < 400) ? who(visitor) : String.valueOf(status);
	}

	private String now() {
		return DateTimeFormatter.ofPattern("uuuuMMddHHmmssX")
			.format(this.app.clock().instant().atOffset(ZoneOffset.UTC));
	}

	@Test
	void everyNameAndSpellingIsOneSubjectAndNeedsItsTotpCode() {
		this.slapd.set(ADA, "uid", "ada", "a lovelace");
		AccountScript.Phone phone = account(ada()).addApp();
		for (String name : List.of("ADA", " ada ", "ａda", "A   Lovelace", "Ada@Example.com")) {
			this.app.clock().advance(Duration.ofMinutes(1));
			Visitor visitor = this.app.visitor();
			assertThat(signIn(visitor, "login", name, "ada-password").location()).as(name).contains("/auth/factor");
			assertThat(who(visitor)).isEqualTo("401");
			AccountScript.call(visitor, AccountScript.FACTOR, "verify", "code", phone.code());
			assertThat(who(visitor)).isEqualTo(this.subject + " ada [ROLE_STAFF]");
			assertThat(principal(visitor)).isEqualTo("LdapUserDetailsImpl ada");
		}
	}

	@Test
	void allNamesShareOneRateLimit() {
		List<String> names = List.of("ADA", "ada@example.com", " ada", "ADA@example.com");
		IntStream.range(0, 10).forEach((i) -> assertThat(status(names.get(i % 4), "wrong")).isEqualTo(400));
		assertThat(status("Ada", "ada-password")).isEqualTo(429);
	}

	@Test
	void metacharactersStayTextAndAnEmptyPasswordIsRefused() {
		for (String name : List.of("*", "ad*", "ada)(uid=*", "ada,ou=people", "\\61da", "{0}")) {
			assertThat(status(name, "ada-password")).as(name).isEqualTo(400);
		}
		assertThat(status("ada", "")).isEqualTo(400);
	}

	@Test
	void changedGroupsArriveAtRenewalAndWithAPasskey() {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		this.directory.setMembers("cn=staff,ou=groups");
		this.directory.setMembers("cn=admins,ou=groups", ADA);
		assertThat(whoPresents(passkey)).isEqualTo(this.subject + " ada [ROLE_ADMINS]");
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).isEqualTo(this.subject + " ada [ROLE_ADMINS]");
	}

	@ParameterizedTest
	@CsvSource({ "pwdAccountLockedTime, 000001010000Z", "pwdEndTime, 20000101000000Z", "nsAccountLock, TRUE",
			"userAccountControl, 514", "lockoutTime, 133000000000000000", "msDS-User-Account-Control-Computed, 16",
			"accountExpires, 130000000000000000" })
	void lockedUserIsOut(String attribute, String value) {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		this.slapd.set(ADA, attribute, value);
		assertThat(whoPresents(passkey)).isEqualTo("403");
		assertThat(status("ada", "ada-password")).isEqualTo(400);
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).isEqualTo("401");
		assertThat(this.app.bean(SpringSecurityUsers.class).findSubject("login", "ADA")).contains(this.subject);
	}

	@Test
	void lockoutEndsWithoutABind() {
		SoftPasskey passkey = account(ada()).addPasskey();
		this.slapd.set(ADA, "lockoutTime", "133000000000000000");
		this.slapd.set(ADA, "msDS-User-Account-Control-Computed", "0");
		this.slapd.set(ADA, "accountExpires", String.valueOf(Long.MAX_VALUE));
		this.slapd.set(ADA, "pwdAccountLockedTime", now());
		this.app.clock().advance(Duration.ofSeconds(590));
		assertThat(whoPresents(passkey)).isEqualTo("403");
		this.app.clock().advance(Duration.ofSeconds(10));
		assertThat(whoPresents(passkey)).startsWith(this.subject);
	}

	@Test
	void newEntryOfTheSameNameIsAnotherUser() {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		this.directory.reset();
		assertThat(whoPresents(passkey)).isEqualTo("403");
		assertThat(principal(visitor)).isEqualTo("401");
		assertThat(who(ada())).startsWith("login:" + this.directory.idOf(ADA)).doesNotStartWith(this.subject);
	}

	@Test
	void renamedAndMovedEntryKeepsItsSubjectUntilItLeavesTheSearchBase() {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		this.slapd.rename(ADA, "uid=lovelace,ou=sales,ou=people");
		this.directory.addUser(ADA, "ada");
		this.app.clock().advance(RENEWAL);
		assertThat(who(visitor)).isEqualTo(this.subject + " lovelace []");
		assertThat(whoPresents(passkey)).isEqualTo(this.subject + " lovelace []");
		assertThat(who(signedIn(this.app, "login", "Lovelace"))).isEqualTo(this.subject + " lovelace []");
		this.slapd.rename("uid=lovelace,ou=sales,ou=people", "uid=lovelace,ou=guests");
		assertThat(principal(visitor)).isEqualTo("401");
	}

	@Test
	void nameThatFindsTwoEntriesIsRefusedAndNamesNeither() {
		this.slapd.set(ADA, "uid", "ada", "bob");
		assertThat(status("bob", "ada-password")).isEqualTo(400);
		this.slapd.set("uid=bob,ou=people", "mail", "ada");
		assertThat(who(signedIn(this.app, "login", "ADA@example.com"))).startsWith(this.subject + " ada@example.com");
		this.slapd.set("uid=bob,ou=people", "mail", "bob@example.com");
	}

	@Test
	void stoppedDirectoryGives503AndSignsNobodyOut() {
		Visitor visitor = ada();
		SoftPasskey passkey = account(visitor).addPasskey();
		this.slapd.crash();
		this.app.clock().advance(RENEWAL);
		try {
			assertThat(status("ada", "ada-password")).isEqualTo(503);
			assertThat(whoPresents(passkey)).isEqualTo("503");
			assertThat(principal(visitor)).isEqualTo("503");
			assertThat(who(visitor)).startsWith(this.subject);
		}
		finally {
			this.slapd.start();
		}
		assertThat(principal(visitor)).isEqualTo("LdapUserDetailsImpl ada");
		assertThat(whoPresents(passkey)).startsWith(this.subject);
	}

	@ParameterizedTest
	@ValueSource(strings = { "no-base", "no-people", "no-ids", "no-names" })
	void refusedSearchSignsNobodyOut(String restriction) {
		Visitor visitor = ada();
		this.directory.setMembers("cn=" + restriction, Directory.SERVICE);
		this.app.clock().advance(RENEWAL);
		assertThat(principal(visitor)).isEqualTo("503");
		this.directory.setMembers("cn=" + restriction);
		assertThat(principal(visitor)).isEqualTo("LdapUserDetailsImpl ada");
	}

	@Test
	void idThatTheServiceAccountCannotReadIsStillTheSubject() {
		this.directory.setMembers("cn=no-ids", Directory.SERVICE);
		assertThat(who(ada())).startsWith(this.subject);
	}

	@Test
	void entryWithNoIdOrTwoIdsGetsNoOtherSubject(CapturedOutput log) {
		this.directory.setMembers("cn=no-ids", Directory.SERVICE, ADA);
		assertThat(status("ada", "ada-password")).isEqualTo(503);
		assertThat(log).contains("shows no id", "auth.providers.login.ldap-id-attribute");
		this.directory.setMembers("cn=no-ids");
		this.slapd.set(ADA, "nsUniqueId", "00112233-44556677-8899aabb-ccddeeff");
		assertThat(status("ada", "ada-password")).isEqualTo(503);
		assertThat(log).contains("has several ids");
	}

	@Test
	void connectionsHaveTimeouts() throws NamingException {
		DirContext context = this.app.bean(LdapContextSource.class).getReadOnlyContext();
		Map<Object, Object> environment = new HashMap<>(context.getEnvironment());
		context.close();
		assertThat(environment).containsEntry("com.sun.jndi.ldap.connect.timeout", "10000")
			.containsEntry("com.sun.jndi.ldap.read.timeout", "30000");
	}

}
