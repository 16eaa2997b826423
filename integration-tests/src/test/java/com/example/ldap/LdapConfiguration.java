package com.example.ldap;

import org.springframework.beans.factory.annotation.Value;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.ldap.core.support.LdapContextSource;
import org.springframework.security.authentication.AuthenticationManager;
import org.springframework.security.config.ldap.LdapBindAuthenticationManagerFactory;
import org.springframework.security.ldap.DefaultSpringSecurityContextSource;
import org.springframework.security.ldap.userdetails.DefaultLdapAuthoritiesPopulator;

@Configuration
class LdapConfiguration {

	@Bean
	LdapContextSource contextSource(@Value("${ldap.url}") String url, @Value("${ldap.password}") String password) {
		var source = new DefaultSpringSecurityContextSource(url);
		source.setUserDn("cn=app,dc=example,dc=com");
		source.setPassword(password);
		return source;
	}

	@Bean
	AuthenticationManager authenticationManager(LdapContextSource source) {
		var factory = new LdapBindAuthenticationManagerFactory(source);
		factory.setUserSearchBase("ou=people");
		factory.setUserSearchFilter("(|(uid={0})(mail={0}))");
		factory.setLdapAuthoritiesPopulator(new DefaultLdapAuthoritiesPopulator(source, "ou=groups"));
		return factory.createAuthenticationManager();
	}

}
