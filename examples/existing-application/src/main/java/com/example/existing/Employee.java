package com.example.existing;

import java.util.Collection;
import java.util.List;

import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.security.core.userdetails.UserDetails;

public final class Employee implements UserDetails {

	private static final long serialVersionUID = 1L;

	private final String username;

	private final String password;

	private final String fullName;

	private final boolean enabled;

	private final String[] authorities;

	Employee(String username, String password, String fullName, boolean enabled, List<String> authorities) {
		this.username = username;
		this.password = password;
		this.fullName = fullName;
		this.enabled = enabled;
		this.authorities = authorities.toArray(String[]::new);
	}

	@Override
	public String getUsername() {
		return this.username;
	}

	@Override
	public String getPassword() {
		return this.password;
	}

	public String getFullName() {
		return this.fullName;
	}

	@Override
	public boolean isEnabled() {
		return this.enabled;
	}

	@Override
	public Collection<GrantedAuthority> getAuthorities() {
		return AuthorityUtils.createAuthorityList(this.authorities);
	}

}
