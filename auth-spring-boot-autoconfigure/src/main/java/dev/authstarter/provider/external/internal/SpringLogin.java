package dev.authstarter.provider.external.internal;

import java.lang.reflect.Method;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.session.internal.Assurance;
import dev.authstarter.signin.Identity;
import org.jspecify.annotations.Nullable;

import org.springframework.security.authentication.RememberMeAuthenticationToken;
import org.springframework.security.authentication.UsernamePasswordAuthenticationToken;
import org.springframework.security.authentication.ott.OneTimeTokenAuthentication;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.GrantedAuthority;
import org.springframework.security.oauth2.client.authentication.OAuth2AuthenticationToken;
import org.springframework.security.oauth2.core.oidc.OidcUserInfo;
import org.springframework.security.oauth2.core.oidc.user.OidcUser;
import org.springframework.security.oauth2.core.user.OAuth2User;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Reads the result of a Spring Security login. SAML and CAS are recognised by name, since
 * the starter does not depend on their modules.
 */
record SpringLogin(Authentication authentication) {

	private static final String SAML_REGISTRATION = "getRelyingPartyRegistrationId";

	/**
	 * A session's own authorities say which factors, type and scopes it has. Spring's
	 * multi-factor support also copies these from the browser's earlier session.
	 */
	private static final List<String> RESERVED_PREFIXES = List.of("FACTOR_", "SESSION_", "SCOPE_");

	/** The id of the OAuth 2.0 client registration or SAML relying party registration. */
	Optional<String> registrationId() {
		if (this.authentication instanceof OAuth2AuthenticationToken oauth2) {
			return Optional.of(oauth2.getAuthorizedClientRegistrationId());
		}
		return Stream.of(this.authentication, this.authentication.getPrincipal())
			.filter(Objects::nonNull)
			.flatMap((owner) -> samlRegistrationOf(owner).stream())
			.findFirst();
	}

	private static Optional<String> samlRegistrationOf(Object owner) {
		Method getter = ClassUtils.getMethodIfAvailable(owner.getClass(), SAML_REGISTRATION);
		if (getter == null) {
			return Optional.empty();
		}
		ReflectionUtils.makeAccessible(getter);
		return Optional.ofNullable(ReflectionUtils.invokeMethod(getter, owner)).map(Object::toString);
	}

	/** Whether another site authenticated the user, and so may post the result. */
	boolean isFederated() {
		return registrationId().isPresent() || isFrom("saml2") || isFrom("cas");
	}

	/** Whether one identity provider's users cannot be told from another's. */
	boolean lacksRegistrationId() {
		return isFrom("saml2") && registrationId().isEmpty();
	}

	private boolean isFrom(String module) {
		return Stream.<Class<?>>iterate(this.authentication.getClass(), Objects::nonNull, Class::getSuperclass)
			.anyMatch((type) -> type.getName().startsWith("org.springframework.security." + module + "."));
	}

	List<String> amr() {
		if (isFederated()) {
			return List.of(Assurance.FEDERATED);
		}
		if (this.authentication instanceof OneTimeTokenAuthentication) {
			return List.of(Assurance.EMAIL);
		}
		return (this.authentication instanceof UsernamePasswordAuthenticationToken) ? List.of(Assurance.PASSWORD)
				: List.of();
	}

	/**
	 * Null if it has just happened. A remember-me cookie must never count as a recent
	 * sign-in.
	 */
	@Nullable Instant authTime() {
		if (this.authentication instanceof RememberMeAuthenticationToken) {
			return Instant.EPOCH;
		}
		return (this.authentication.getPrincipal() instanceof OidcUser user) ? user.getIdToken().getAuthenticatedAt()
				: null;
	}

	List<String> authorities() {
		return this.authentication.getAuthorities()
			.stream()
			.map(GrantedAuthority::getAuthority)
			.filter(Objects::nonNull)
			.filter((name) -> !name.isBlank() && RESERVED_PREFIXES.stream().noneMatch(name::startsWith))
			.distinct()
			.sorted()
			.toList();
	}

	/** For a login with a registration id. */
	Identity toFederatedIdentity() {
		String name = this.authentication.getName();
		if (!(this.authentication.getPrincipal() instanceof OAuth2User user)) {
			return Identity.withSubject(name).name(name).build();
		}
		// Only "sub" is permanent, whichever claim the application has chosen as the
		// name.
		String subject = (user instanceof OidcUser oidc) ? oidc.getIdToken().getSubject() : name;
		return Identity.withSubject(Objects.requireNonNull(subject))
			.provenEmail(verifiedEmailOf(user))
			.name((user.getAttributes().get("name") instanceof String displayName) ? displayName : name)
			.picture((user.getAttributes().get("picture") instanceof String picture) ? picture : null)
			.claims(user.getAttributes())
			.build();
	}

	/** Merged attributes could pair one source's address with the other's verdict. */
	private static @Nullable String verifiedEmailOf(OAuth2User user) {
		Stream<Map<String, Object>> sources = (user instanceof OidcUser oidc)
				? Stream.concat(Stream.of(oidc.getIdToken().getClaims()),
						Stream.ofNullable(oidc.getUserInfo()).map(OidcUserInfo::getClaims))
				: Stream.of(user.getAttributes());
		return sources.filter((claims) -> "true".equals(String.valueOf(claims.get("email_verified"))))
			.map((claims) -> claims.get("email"))
			.filter(String.class::isInstance)
			.map(String.class::cast)
			.findFirst()
			.orElse(null);
	}

	@Override
	public String toString() {
		return "SpringLogin[" + this.authentication.getClass().getSimpleName() + "]";
	}

}
