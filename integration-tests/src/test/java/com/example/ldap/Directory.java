package com.example.ldap;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.support.servers.Slapd;

import org.springframework.ldap.core.support.LdapContextSource;
import org.springframework.security.ldap.DefaultSpringSecurityContextSource;

/**
 * A company's directory on OpenLDAP. Anonymous clients may only bind, users may read
 * their own entry, and the service account may read everything that is not hidden from
 * it.
 */
final class Directory implements AutoCloseable {

	static final String ADA = "uid=ada,ou=people";

	static final String SERVICE = "cn=app";

	/** Groups whose members cannot see a part of the directory. */
	static final List<String> RESTRICTIONS = List.of("no-base", "no-people", "no-ids", "no-names");

	/** Stands in for the schemas of Active Directory and 389 Directory Server. */
	private static final String SCHEMA = """
			objectidentifier Test 1.3.6.1.4.1.32473
			attributetype ( Test:1 NAME 'objectGUID' EQUALITY octetStringMatch SYNTAX 1.3.6.1.4.1.1466.115.121.1.40 )
			attributetype ( Test:2 NAME 'sAMAccountName' SUP name )
			attributetype ( Test:3 NAME 'userPrincipalName' SUP name )
			attributetype ( Test:4 NAME 'userAccountControl' SUP name )
			attributetype ( Test:5 NAME 'msDS-User-Account-Control-Computed' SUP name )
			attributetype ( Test:6 NAME 'lockoutTime' SUP name )
			attributetype ( Test:7 NAME 'accountExpires' SUP name )
			attributetype ( Test:8 NAME 'nsAccountLock' SUP name )
			attributetype ( Test:9 NAME 'nsUniqueId' SUP name )
			attributetype ( Test:10 NAME 'memberOf' SUP distinguishedName )
			objectclass ( Test:11 NAME 'user' AUXILIARY )
			""";

	private static final String SETTINGS = """
			overlay ppolicy
			ppolicy_default cn=policy,BASE
			access to attrs=userPassword by anonymous auth by dn=cn=app,BASE read
			access to * by group=cn=no-base,BASE none by * break
			access to dn.children=ou=people,BASE by group=cn=no-people,BASE none by * break
			access to dn.base=ou=people,BASE by group=cn=no-search,BASE none by * break
			access to attrs=entryUUID by group=cn=no-ids,BASE none by * break
			access to attrs=uid,mail by group=cn=no-names,BASE none by * break
			access to attrs=memberOf by dn=cn=clerk,BASE none by * break
			access to * by self read by dn=cn=app,BASE read by dn=cn=clerk,BASE read
			""".replace("BASE", Slapd.BASE);

	final Slapd server = Slapd.launch(SCHEMA, SETTINGS);

	Directory() {
		for (String unit : List.of("people", "guests", "groups")) {
			this.server.add("ou=" + unit, "objectClass", "organizationalUnit");
		}
		this.server.add("ou=sales,ou=people", "objectClass", "organizationalUnit");
		this.server.add("cn=policy", "objectClass", "device", "objectClass", "pwdPolicy", "pwdAttribute",
				"userPassword", "pwdLockout", "TRUE", "pwdLockoutDuration", "600");
		for (String account : List.of("app", "clerk")) {
			this.server.add("cn=" + account, "objectClass", "person", "sn", account, "userPassword", "secret");
		}
		Stream
			.concat(RESTRICTIONS.stream().map("cn="::concat),
					Stream.of("cn=no-search", "cn=staff,ou=groups", "cn=admins,ou=groups"))
			.forEach((group) -> this.server.add(group, "objectClass", "groupOfNames", "member", "cn=nobody"));
		addUser("uid=bob,ou=people", "bob");
	}

	/** Ada is a new entry, and is on the staff. */
	void reset() {
		this.server.set(SERVICE, "userPassword", "secret");
		RESTRICTIONS.forEach((name) -> setMembers("cn=" + name));
		setMembers("cn=no-search");
		this.server.delete(ADA);
		addUser(ADA, "ada");
		setMembers("cn=staff,ou=groups", ADA);
		setMembers("cn=admins,ou=groups");
	}

	/** The password is the name followed by {@code -password}. */
	void addUser(String dn, String name) {
		this.server.add(dn, "objectClass", "inetOrgPerson", "objectClass", "extensibleObject", "objectClass", "user",
				"cn", name + " Example", "sn", "Example", "mail", name + "@example.com", "userPassword",
				name + "-password");
	}

	void setMembers(String group, String... members) {
		this.server.set(group, "member",
				Stream.concat(Stream.of("cn=nobody"), Stream.of(members).map((dn) -> dn + "," + Slapd.BASE)).toArray());
	}

	String idOf(String dn) {
		return this.server.get(dn, "entryUUID");
	}

	/** The account is {@code app}, {@code clerk}, who cannot read memberOf, or none. */
	LdapContextSource source(String account) {
		LdapContextSource source = new DefaultSpringSecurityContextSource(this.server.url());
		if (!account.isEmpty()) {
			source.setUserDn("cn=" + account + "," + Slapd.BASE);
			source.setPassword("secret");
		}
		source.setPooled(false);
		source.afterPropertiesSet();
		return source;
	}

	@Override
	public void close() {
		this.server.close();
	}

}
