package dev.authstarter.provider.springsecurity.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.Stream;

import javax.naming.NamingEnumeration;
import javax.naming.NamingException;
import javax.naming.PartialResultException;
import javax.naming.directory.DirContext;
import javax.naming.directory.SearchControls;
import javax.naming.directory.SearchResult;
import javax.naming.ldap.LdapName;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.ldap.core.ContextSource;
import org.springframework.ldap.core.LdapTemplate;
import org.springframework.ldap.core.support.BaseLdapPathSource;
import org.springframework.ldap.support.LdapUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Reads the ids, names and status of entries through an application's context source.
 * Most of these attributes are operational, so Spring Security does not fetch them.
 */
final class LdapEntryReader {

	static final String BINARY_ATTRIBUTES = "java.naming.ldap.attributes.binary";

	private static final Log logger = LogFactory.getLog(LdapEntryReader.class);

	private static final String ANY = "(objectClass=*)";

	private final ContextSource source;

	private final Supplier<LdapName> base;

	private final String[] attributes;

	LdapEntryReader(ContextSource source, LdapIds ids, LdapNames names) {
		this.source = source;
		this.base = SingletonSupplier
			.of(() -> (source instanceof BaseLdapPathSource path) ? path.getBaseLdapName() : LdapUtils
				.newLdapName(new LdapTemplate(source).<String>executeReadOnly(DirContext::getNameInNamespace)));
		this.attributes = Stream.of(ids.attributes(), names.attributes(), LdapAccountStatus.ATTRIBUTES)
			.flatMap(Collection::stream)
			.distinct()
			.toArray(String[]::new);
	}

	/** Adds the binary ids to the attributes that an application has declared binary. */
	static String withBinaryIds(@Nullable Object declared) {
		return (Objects.toString(declared, "") + " " + String.join(" ", LdapIds.BINARY)).strip();
	}

	/** Whether a full name is below the context source's base. */
	boolean covers(LdapName dn) {
		return dn.startsWith(this.base.get());
	}

	LdapName toFullName(LdapName relative) {
		return LdapUtils.prepend(relative, this.base.get());
	}

	/** Empty if the entry is missing or hidden. */
	Optional<LdapEntry> read(LdapName dn) {
		return read(this.source::getReadOnlyContext, dn, ANY);
	}

	/** Reads an entry with its own credentials. */
	Optional<LdapEntry> readAsOwner(LdapName dn, String password) {
		return read(() -> this.source.getContext(dn.toString(), password), dn, ANY);
	}

	/** Whether the server says that there are no entries below this one. */
	boolean isLeaf(LdapName relative) {
		return read(this.source::getReadOnlyContext, toFullName(relative), "(hasSubordinates=FALSE)").isPresent();
	}

	private Optional<LdapEntry> read(Supplier<DirContext> connection, LdapName dn, String filter) {
		try {
			return covers(dn) ? query(connection.get(), LdapUtils.removeFirst(dn, this.base.get()), filter,
					SearchControls.OBJECT_SCOPE, 1)
				.stream()
				.findFirst() : Optional.empty();
		}
		catch (RuntimeException ex) {
			if (LdapFailures.isRefusal(ex)) {
				return Optional.empty();
			}
			throw ex;
		}
	}

	/** Searches a subtree. It throws if the search is refused. */
	List<LdapEntry> search(LdapName relative, String filter, int limit) {
		return query(this.source.getReadOnlyContext(), relative, filter, SearchControls.SUBTREE_SCOPE, limit);
	}

	@SuppressWarnings("BanJNDI") // It asks for attributes and no objects, so nothing is
									// deserialised.
	private List<LdapEntry> query(DirContext context, LdapName relative, String filter, int scope, int limit) {
		try {
			declareBinaryIds(context);
			return collect(context.search(relative, filter,
					new SearchControls(scope, limit, 0, this.attributes, false, false)), limit);
		}
		catch (NamingException ex) {
			throw LdapUtils.convertLdapException(ex);
		}
		finally {
			LdapUtils.closeContext(context);
		}
	}

	private static void declareBinaryIds(DirContext context) throws NamingException {
		try {
			context.addToEnvironment(BINARY_ATTRIBUTES, withBinaryIds(context.getEnvironment().get(BINARY_ATTRIBUTES)));
		}
		catch (UnsupportedOperationException ex) {
			logger.trace("A pooled context has only the binary attributes that its context source declares");
		}
	}

	private static List<LdapEntry> collect(NamingEnumeration<SearchResult> results, int limit) throws NamingException {
		List<LdapEntry> entries = new ArrayList<>();
		try {
			while (entries.size() < limit && results.hasMore()) {
				SearchResult result = results.next();
				entries.add(new LdapEntry(new LdapName(result.getNameInNamespace()), result.getAttributes()));
			}
			return entries;
		}
		catch (PartialResultException ex) {
			// Active Directory ends a search from its root with referrals, which are
			// usually ignored. There is a cause if following one has failed.
			if (ex.getRootCause() != null && entries.isEmpty()) {
				throw ex;
			}
			return entries;
		}
		finally {
			results.close();
		}
	}

}
