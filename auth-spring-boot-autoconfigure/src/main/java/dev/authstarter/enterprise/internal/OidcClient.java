package dev.authstarter.enterprise.internal;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.Provider;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

/** Signs in by OpenID Connect, and maps the claims. */
record OidcClient(Connection connection, Provider delegate) implements IdentityProviderClient {

	private static final String GOOGLE = "https://accounts.google.com";

	@Override
	public Outcome authorize(Flow flow) {
		return this.delegate.authorize(flow);
	}

	@Override
	public FederatedUser callback(Flow flow) {
		AuthenticationResult result = (AuthenticationResult) this.delegate.callback(flow);
		Identity identity = result.identity();
		Map<String, Object> claims = identity.claims();
		String issuer = this.connection.oidc().orElseThrow().issuer();
		if (issuer.equalsIgnoreCase(GOOGLE)) {
			requireHostedDomain(claims);
		}
		Connection.Claims names = this.connection.claims();
		String idClaim = Objects.requireNonNullElse(names.subject(), "sub");
		Identity mapped = Identity.withSubject(ClaimPaths.OPENID.withSubject(idClaim).subject(claims))
			.provenEmail(email(identity).orElse(null))
			.name(((names.name() != null) ? ClaimPaths.text(claims, names.name()) : identity.name()).orElse(null))
			.picture(identity.picture().orElse(null))
			.claims(claims)
			.tokens(identity.tokens())
			.build();
		List<String> logoutNames = Stream.of("sub", "sid")
			.flatMap((claim) -> ClaimPaths.text(claims, claim)
				.map((value) -> OidcProtocol.logoutName(claim, value))
				.stream())
			.toList();
		return new FederatedUser(mapped, issuer + " " + idClaim, FederatedUser.IdKind.PERSISTENT,
				userName(claims).orElse(null), groups(claims), result.authTime(), logoutNames);
	}

	/** Every Google account in the world has the same issuer. */
	private void requireHostedDomain(Map<String, Object> claims) {
		if (ClaimPaths.text(claims, "hd")
			.flatMap(Address::domain)
			.filter(this.connection.domains()::contains)
			.isEmpty()) {
			throw new SignInException(ErrorCodes.NOT_ALLOWED,
					"The Google account's hosted domain (hd) is %s, expected one of %s"
						.formatted(claims.getOrDefault("hd", "missing"), this.connection.domains()));
		}
	}

	private Optional<String> email(Identity identity) {
		String mapped = this.connection.claims().email();
		if (mapped != null) {
			return ClaimPaths.text(identity.claims(), mapped);
		}
		Optional<String> claimed = ClaimPaths.text(identity.claims(), "email");
		// Without their address, SCIM could not deactivate this user.
		if (identity.email().isEmpty() && !FederatedUser.managed(this.connection, claimed.stream()).isEmpty()) {
			throw new SignInException(ErrorCodes.NOT_ALLOWED,
					"The user's email_verified is false. Verify the address at the identity provider, or, if users cannot change their own address there, set the connection's claims.email to email");
		}
		return identity.email().or(() -> claimed.isEmpty() ? userName(identity.claims()) : Optional.empty());
	}

	/**
	 * Entra ID's user principal name. At other providers, which have no {@code tid},
	 * users may be able to choose their {@code preferred_username}.
	 */
	private static Optional<String> userName(Map<String, Object> claims) {
		return ClaimPaths.text(claims, "upn")
			.or(() -> claims.containsKey("tid") ? ClaimPaths.text(claims, "preferred_username") : Optional.empty());
	}

	private @Nullable List<String> groups(Map<String, Object> claims) {
		String name = Objects.requireNonNullElse(this.connection.claims().groups(), "groups");
		Object groups = ClaimPaths.find(claims, name).orElse(null);
		if (groups == null) {
			boolean overage = claims.get("_claim_names") instanceof Map<?, ?> linked && linked.containsKey(name);
			return overage ? null : List.of();
		}
		return ((groups instanceof List<?> list) ? list.stream() : Stream.of(groups)).filter(String.class::isInstance)
			.map(String.class::cast)
			.toList();
	}

}
