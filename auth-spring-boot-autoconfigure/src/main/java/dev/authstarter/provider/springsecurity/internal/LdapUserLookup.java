package dev.authstarter.provider.springsecurity.internal;

import java.time.Clock;
import java.util.List;
import java.util.Optional;

import javax.naming.ldap.LdapName;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.authstarter.internal.LogText;

import org.springframework.ldap.core.DirContextOperations;

/**
 * Finds a directory's users without their password. A user is found by id only if the
 * application's own search still finds them by name, so its base and filter keep
 * applying.
 */
final class LdapUserLookup {

	/**
	 * Spares a search by id, for which many servers have no index. An id that the server
	 * did not generate is always searched for, since a second entry may have it by now.
	 */
	private final Cache<String, LdapName> lastDns = Caffeine.newBuilder().maximumSize(10_000).build();

	private final LdapUserLocator locator;

	private final LdapUserMapper mapper;

	private final LdapIds ids;

	private final LdapEntryReader reader;

	private final LdapAccountStatus status;

	LdapUserLookup(LdapUserLocator locator, LdapUserMapper mapper, LdapIds ids, Clock clock) {
		this.locator = locator;
		this.mapper = mapper;
		this.ids = ids;
		this.reader = new LdapEntryReader(locator.source(), ids, locator.names());
		this.status = new LdapAccountStatus(this.reader, clock);
	}

	LdapEntryReader reader() {
		return this.reader;
	}

	LdapNames names() {
		return this.locator.names();
	}

	/** The entry of that name, unless there are several. */
	Optional<LdapName> findOnlyDn(String name) {
		List<LdapName> dns = this.locator.find(name).map(LdapUserLocator::dnOf).distinct().toList();
		return (dns.size() == 1) ? Optional.of(dns.get(0)) : Optional.empty();
	}

	/** The stored name of the only entry of that name. It calls no mapper. */
	Optional<String> findName(String name) {
		return findOnlyDn(name).flatMap(this.reader::read)
			.flatMap((entry) -> names().of(entry)
				.stream()
				.filter((stored) -> stored.equals(name) || findAgain(entry, stored).isPresent())
				.findFirst());
	}

	Optional<StoredUser> findByName(String name) {
		return this.locator.find(name)
			.findFirst()
			.flatMap((found) -> this.reader.read(LdapUserLocator.dnOf(found)))
			.flatMap(this::load);
	}

	/** It throws, rather than find nobody, if the directory hides its users. */
	Optional<StoredUser> findById(String id) {
		Optional<LdapEntry> entry = Optional.ofNullable(this.lastDns.getIfPresent(id))
			.filter((dn) -> this.ids.areGenerated())
			.flatMap(this.reader::read)
			.filter((known) -> hasId(known, id))
			.or(() -> search(id));
		Optional<StoredUser> user = entry.flatMap(this::load);
		if (user.isEmpty()) {
			this.locator.bases().forEach(this::requireVisibleUsers);
		}
		return user;
	}

	private boolean hasId(LdapEntry entry, String id) {
		return this.ids.areShownBy(entry) && this.ids.require(entry).equals(id);
	}

	private Optional<LdapEntry> search(String id) {
		for (LdapName base : this.locator.bases()) {
			List<LdapEntry> found = searchIfAllowed(base, id);
			if (found.size() > 1) {
				throw UserStoreFailures
					.misconfigured("Several LDAP entries have the id '%s'. Set %s to a unique attribute"
						.formatted(LogText.of(id), this.ids.setting()));
			}
			if (!found.isEmpty() && this.ids.require(found.get(0)).equals(id)) {
				this.lastDns.put(id, found.get(0).dn());
				return Optional.of(found.get(0));
			}
		}
		return Optional.empty();
	}

	/** A refusal matters only if no other base has the user. */
	private List<LdapEntry> searchIfAllowed(LdapName base, String id) {
		try {
			return this.reader.search(base, this.ids.filterFor(id), 2);
		}
		catch (RuntimeException ex) {
			if (LdapFailures.isRefusal(ex)) {
				return List.of();
			}
			throw ex;
		}
	}

	/** Access rules leave entries and attributes out of a result without any error. */
	private void requireVisibleUsers(LdapName base) {
		String filter = "(&" + anyPresent(this.ids.attributes()) + anyPresent(names().attributes()) + ")";
		boolean visible = this.reader.search(base, filter, 1).stream().anyMatch(this::showsIdAndName);
		if (!visible && !this.reader.isLeaf(base)) {
			throw LdapFailures.refusal("A search in '%s' shows no entry with an id and a user name"
				.formatted(this.reader.toFullName(base)));
		}
	}

	/** The permission to search by an attribute is not one to read it. */
	private boolean showsIdAndName(LdapEntry entry) {
		return this.ids.areShownBy(entry)
				&& names().attributes().stream().anyMatch((attribute) -> !entry.values(attribute).isEmpty());
	}

	private static String anyPresent(List<String> attributes) {
		return LdapIds.anyOf(attributes.stream().map((attribute) -> attribute + "=*"));
	}

	private Optional<StoredUser> load(LdapEntry entry) {
		for (String name : names().of(entry)) {
			Optional<DirContextOperations> found = findAgain(entry, name);
			if (found.isPresent()) {
				return Optional
					.of(this.mapper.toUser(this.ids.require(entry), name, found.get(), this.status.isActive(entry)));
			}
		}
		return Optional.empty();
	}

	/** Without this check, a user who can edit an alias could take another's name. */
	private Optional<DirContextOperations> findAgain(LdapEntry entry, String name) {
		return this.locator.find(name).filter((found) -> LdapUserLocator.dnOf(found).equals(entry.dn())).findFirst();
	}

}
