package dev.authstarter.provider.external.internal;

import java.util.AbstractList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.provider.springsecurity.internal.UserSessions;
import dev.authstarter.session.internal.SessionPolicy;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.DefaultSessionFactory;
import dev.authstarter.signin.internal.StoredIdentity;
import dev.authstarter.signin.internal.UserStoreProvider;

/**
 * Gives a session the name and authorities of a Spring Security login, and keeps refresh
 * tokens from extending them.
 */
record ExternalLoginSessionFactory(UserSessions users) implements DefaultSessionFactory, SessionPolicy {

	private static final String USERNAME = "username";

	private static final String AUTHORITIES = "authorities";

	/** In place of a user store's name. It is the one claim that is always stored. */
	private static final String LOGIN = "#login";

	static Identity withAuthorities(Identity identity, String username, List<String> authorities) {
		Map<String, Object> claims = new LinkedHashMap<>(identity.claims());
		claims.put(USERNAME, username);
		claims.put(AUTHORITIES, new LoginAuthorities(authorities));
		claims.put(UserStoreProvider.STORE_CLAIM, LOGIN);
		return identity.toBuilder().claims(claims).build();
	}

	static boolean hasLoginAuthorities(Map<String, Object> claims) {
		return LOGIN.equals(claims.get(UserStoreProvider.STORE_CLAIM));
	}

	@Override
	public Optional<Object> recordFor(Identity identity) {
		return (identity.claims().get(AUTHORITIES) instanceof LoginAuthorities authorities
				&& identity.claims().get(USERNAME) instanceof String username)
						? Optional.of(this.users.createDetached(identity.provider(), identity.subject(), username,
								List.copyOf(authorities)))
						: Optional.empty();
	}

	@Override
	public boolean allowsRenewal(SessionRow row) {
		return true;
	}

	@Override
	public boolean allowsRefreshToken(SessionRow row) {
		return StoredIdentity.of(row).filter((identity) -> hasLoginAuthorities(identity.claims())).isEmpty();
	}

	/** A type of its own, which no identity provider's JSON claims can have. */
	private static final class LoginAuthorities extends AbstractList<String> {

		private final List<String> names;

		LoginAuthorities(List<String> names) {
			this.names = List.copyOf(names);
		}

		@Override
		public String get(int index) {
			return this.names.get(index);
		}

		@Override
		public int size() {
			return this.names.size();
		}

	}

}
