package dev.authstarter.console.internal;

import java.time.Instant;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Supplier;

import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.core.authority.AuthorityUtils;
import org.springframework.util.function.SingletonSupplier;

/** Reads the authorities of session records, and applies the {@link RoleHierarchy}. */
final class ConsoleAuthorities {

	private final String required;

	private final SessionCodec codec;

	private final SessionAuthenticationFactory authentications;

	private final Supplier<RoleHierarchy> hierarchy;

	ConsoleAuthorities(ConsoleProperties properties, SessionCodec codec, SessionAuthenticationFactory authentications,
			ObjectProvider<RoleHierarchy> hierarchy) {
		this.required = Objects.requireNonNull(properties.authority()).strip();
		this.codec = codec;
		this.authentications = authentications;
		this.hierarchy = SingletonSupplier.of(() -> hierarchy.getIfAvailable(NullRoleHierarchy::new));
	}

	/** Those that Spring Security would see, less the ones for scopes and factors. */
	Set<String> of(Object record) {
		SessionCodec.Encoded encoded = this.codec.encode(record);
		return of(encoded.type(), record, encoded.subject());
	}

	/** None if the JSON no longer fits its type, since such a session is not accepted. */
	Set<String> of(SessionCodec.Encoded encoded) {
		return this.codec.decode(encoded.type(), encoded.properties())
			.map((record) -> of(encoded.type(), record, encoded.subject()))
			.orElse(Set.of());
	}

	Set<String> of(SessionRow row) {
		return of(new SessionCodec.Encoded(row.type(), row.properties(), row.subject()));
	}

	private Set<String> of(String type, Object record, String subject) {
		VerifiedSession<?> session = new VerifiedSession<>(type, record, subject, "", Instant.EPOCH, Instant.EPOCH,
				List.of());
		return AuthorityUtils.authorityListToSet(this.authentications.create(session).getAuthorities());
	}

	Set<String> reachableFrom(Collection<String> authorities) {
		return AuthorityUtils.authorityListToSet(
				this.hierarchy.get().getReachableGrantedAuthorities(AuthorityUtils.createAuthorityList(authorities)));
	}

	boolean grantAccess(Collection<String> authorities) {
		return reachableFrom(authorities).contains(this.required);
	}

}
