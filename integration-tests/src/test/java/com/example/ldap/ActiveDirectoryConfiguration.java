package com.example.ldap;

import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.ldap.core.support.LdapContextSource;
import org.springframework.security.ldap.search.FilterBasedLdapUserSearch;
import org.springframework.security.ldap.userdetails.LdapUserDetailsService;

@Configuration
class ActiveDirectoryConfiguration {

	@Bean
	LdapUserDetailsService directoryUsers(LdapContextSource source) {
		return new LdapUserDetailsService(new FilterBasedLdapUserSearch("", "(sAMAccountName={0})", source));
	}

}
