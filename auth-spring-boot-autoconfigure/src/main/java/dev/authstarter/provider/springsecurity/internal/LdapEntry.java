package dev.authstarter.provider.springsecurity.internal;

import java.util.Collections;
import java.util.List;
import java.util.Optional;

import javax.naming.NamingException;
import javax.naming.directory.Attribute;
import javax.naming.directory.Attributes;
import javax.naming.ldap.LdapName;

import org.springframework.ldap.support.LdapUtils;

/**
 * The attributes that a directory has shown of one entry.
 *
 * @param dn the full name, as the server spells it
 */
record LdapEntry(LdapName dn, Attributes attributes) {

	List<Object> values(String name) {
		Attribute attribute = this.attributes.get(name);
		try {
			return (attribute != null) ? List.copyOf(Collections.list(attribute.getAll())) : List.of();
		}
		catch (NamingException ex) {
			throw LdapUtils.convertLdapException(ex);
		}
	}

	List<String> texts(String name) {
		return values(name).stream().filter(String.class::isInstance).map(String.class::cast).toList();
	}

	Optional<String> text(String name) {
		return texts(name).stream().findFirst();
	}

	/** The attributes may include a password hash. */
	@Override
	public String toString() {
		return "LdapEntry[" + this.dn + "]";
	}

}
