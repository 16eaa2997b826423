package dev.authstarter.session.internal;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.session.ImpersonationAuthority;
import dev.authstarter.session.SessionAuthorities;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.core.Transient;
import org.springframework.security.core.authority.SimpleGrantedAuthority;
import org.springframework.util.function.SingletonSupplier;

/**
 * A session as a Spring Security {@code Authentication}. {@link Transient} keeps it out
 * of the {@code HttpSession}, where it would outlive a revocation.
 */
@Transient
public final class SessionAuthentication extends AbstractAuthenticationToken {

	private final transient VerifiedSession<?> session;

	private final String name;

	private final transient @Nullable Supplier<Object> user;

	private transient @Nullable List<GrantedAuthority> withFactors;

	/** With the session record as the principal, and the subject as the name. */
	public SessionAuthentication(VerifiedSession<?> session) {
		this(session, session.subject(),
				(session.properties() instanceof SessionAuthorities custom) ? custom.authorities() : List.of(), null);
	}

	SessionAuthentication(VerifiedSession<?> session, SessionUser user) {
		this(session, user.name(), user.authorities(), SingletonSupplier.of(user.principal()));
	}

	private SessionAuthentication(VerifiedSession<?> session, String name, Collection<String> authorities,
			@Nullable Supplier<Object> user) {
		super(authoritiesOf(session, authorities));
		this.session = session;
		this.name = name;
		this.user = user;
		setAuthenticated(true);
	}

	private static List<GrantedAuthority> authoritiesOf(VerifiedSession<?> session, Collection<String> own) {
		List<GrantedAuthority> authorities = new ArrayList<>();
		authorities.add(new SimpleGrantedAuthority("SESSION_" + session.type()));
		session.scopes().forEach((scope) -> authorities.add(new SimpleGrantedAuthority("SCOPE_" + scope)));
		session.actor().ifPresent((actor) -> authorities.add(new ImpersonationAuthority(actor)));
		own.forEach((authority) -> authorities.add(new SimpleGrantedAuthority(authority)));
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

	/** Whether {@link #getPrincipal()} may query the application's user store. */
	public boolean loadsPrincipal() {
		return this.user != null;
	}

	@Override
	public Object getPrincipal() {
		if (this.user != null) {
			return this.user.get();
		}
		return (this.session != null) ? this.session.properties() : this.name;
	}

	@Override
	public @Nullable Object getCredentials() {
		return null;
	}

	@Override
	public String getName() {
		return this.name;
	}

	// The inherited versions of the next three methods would load the principal.

	@Override
	public boolean equals(@Nullable Object other) {
		return other instanceof SessionAuthentication that && this.name.equals(that.name)
				&& Objects.equals(this.session, that.session);
	}

	@Override
	public int hashCode() {
		return this.name.hashCode();
	}

	@Override
	public String toString() {
		return "SessionAuthentication[" + this.name + "]";
	}

}
