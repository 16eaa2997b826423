package dev.authstarter.support.servers;

import java.nio.file.Path;
import java.util.Hashtable;
import java.util.List;
import java.util.Map;

import javax.naming.Context;
import javax.naming.NamingException;
import javax.naming.directory.Attribute;
import javax.naming.directory.Attributes;
import javax.naming.directory.BasicAttribute;
import javax.naming.directory.BasicAttributes;
import javax.naming.directory.DirContext;
import javax.naming.directory.InitialDirContext;
import javax.naming.ldap.LdapName;

import dev.authstarter.support.Programs;

/**
 * OpenLDAP with an empty directory. Its methods act as the administrator, and take DNs
 * that are relative to {@link #BASE}.
 */
public final class Slapd extends Server {

	public static final String BASE = "dc=example,dc=com";

	private static final String ADMIN = "cn=admin," + BASE;

	private final List<String> command;

	private Slapd(Path program, String schema, String settings) {
		Path file = write("slapd.conf", """
				include /etc/ldap/schema/core.schema
				include /etc/ldap/schema/cosine.schema
				include /etc/ldap/schema/inetorgperson.schema
				include /etc/ldap/schema/nis.schema
				modulepath /usr/lib/ldap
				moduleload back_mdb
				moduleload ppolicy
				%s
				database mdb
				directory %s
				suffix %s
				rootdn %s
				rootpw admin
				dbnosync
				%s
				""".formatted(schema, directory(), BASE, ADMIN, settings));
		this.command = List.of(program.toString(), "-f", file.toString(), "-h", address(), "-d", "none");
	}

	/**
	 * @param schema global lines of slapd.conf
	 * @param settings lines of slapd.conf for the database
	 */
	public static Slapd launch(String schema, String settings) {
		Slapd server = new Slapd(Programs.require("slapd", "/usr/sbin"), schema, settings);
		server.start();
		server.add("", "objectClass", "domain", "dc", "example");
		return server;
	}

	public String address() {
		return "ldap://127.0.0.1:" + port();
	}

	public String url() {
		return address() + "/" + BASE;
	}

	/** Takes pairs of an attribute's name and one value. */
	public void add(String dn, Object... pairs) {
		Attributes attributes = new BasicAttributes(true);
		for (int i = 0; i < pairs.length; i += 2) {
			String name = (String) pairs[i];
			if (attributes.get(name) == null) {
				attributes.put(new BasicAttribute(name));
			}
			attributes.get(name).add(pairs[i + 1]);
		}
		execute((context) -> context.createSubcontext(new LdapName(dn), attributes).close());
	}

	/** Without values, it removes the attribute. */
	public void set(String dn, String name, Object... values) {
		Attributes attributes = new BasicAttributes(true);
		Attribute attribute = new BasicAttribute(name);
		List.of(values).forEach(attribute::add);
		attributes.put(attribute);
		execute((context) -> context.modifyAttributes(new LdapName(dn), DirContext.REPLACE_ATTRIBUTE, attributes));
	}

	public String get(String dn, String name) {
		StringBuilder value = new StringBuilder();
		execute((context) -> value
			.append(context.getAttributes(new LdapName(dn), new String[] { name }).get(name).get()));
		return value.toString();
	}

	public void rename(String from, String to) {
		execute((context) -> context.rename(new LdapName(from), new LdapName(to)));
	}

	/** The entry need not exist. */
	public void delete(String dn) {
		execute((context) -> context.unbind(new LdapName(dn)));
	}

	@SuppressWarnings("JdkObsolete")
	private void execute(Operation operation) {
		try {
			DirContext context = new InitialDirContext(new Hashtable<>(
					Map.of(Context.INITIAL_CONTEXT_FACTORY, "com.sun.jndi.ldap.LdapCtxFactory", Context.PROVIDER_URL,
							url(), Context.SECURITY_PRINCIPAL, ADMIN, Context.SECURITY_CREDENTIALS, "admin")));
			try {
				operation.run(context);
			}
			finally {
				context.close();
			}
		}
		catch (NamingException ex) {
			throw new IllegalStateException(ex);
		}
	}

	@Override
	protected List<String> command() {
		return this.command;
	}

	@Override
	protected String readyText() {
		return "slapd starting";
	}

	private interface Operation {

		void run(DirContext context) throws NamingException;

	}

}
