package dev.authstarter.session.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.session.SessionAuthorities;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.Transient;
import org.springframework.security.core.authority.SimpleGrantedAuthority;

/**
 * A session as a Spring Security {@code Authentication}. {@link Transient} keeps it out
 * of the {@code HttpSession}, where it would outlive a revocation.
 */
@Transient
public final class SessionAuthentication extends AbstractAuthenticationToken {

	private final transient VerifiedSession<?> session;

	private transient @Nullable List<GrantedAuthority> withFactors;

	public SessionAuthentication(VerifiedSession<?> session) {
		super(authoritiesOf(session));
		this.session = session;

		setAuthenticated(true);
	}

	private static List<GrantedAuthority> authoritiesOf(VerifiedSession<?> session) {
		List<GrantedAuthority> authorities = new ArrayList<>();
		authorities.add(new SimpleGrantedAuthority("SESSION_" + session.type()));
		session.scopes().forEach((scope) -> authorities.add(new SimpleGrantedAuthority("SCOPE_" + scope)));
		if (session.properties() instanceof SessionAuthorities custom) {
			custom.authorities().forEach((authority) -> authorities.add(new SimpleGrantedAuthority(authority)));
		}
		return authorities;
	}

	/** Factor authorities are computed lazily, since most requests never check them. */
	@Override
	public Collection<GrantedAuthority> getAuthorities() {
		// The session is null after deserialization.
		if (this.session == null || this.session.amr().isEmpty()) {
			return super.getAuthorities();
		}
		List<GrantedAuthority> all = this.withFactors;
		if (all == null) {
			all = Stream.concat(super.getAuthorities().stream(), FactorAuthorities.of(this.session.assurance()))
				.toList();
			this.withFactors = all;
		}
		return all;
	}

	public VerifiedSession<?> session() {
		return this.session;
	}

	@Override
	public Object getPrincipal() {
		return this.session.properties();
	}

	@Override
	public @Nullable Object getCredentials() {
		return null;
	}

	@Override
	public String getName() {
		return this.session.subject();
	}

}
