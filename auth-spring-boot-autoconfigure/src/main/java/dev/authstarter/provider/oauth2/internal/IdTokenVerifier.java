package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.remote.ClaimPaths;
import org.jspecify.annotations.Nullable;

import org.springframework.security.oauth2.client.oidc.authentication.OidcIdTokenValidator;
import org.springframework.security.oauth2.client.registration.ClientRegistration;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.DelegatingOAuth2TokenValidator;
import org.springframework.security.oauth2.core.OAuth2Error;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.jwt.JwtTimestampValidator;

/** Validates an ID token (OpenID Connect Core §3.1.3.7). */
final class IdTokenVerifier {

	/** A type such as "at+jwt" marks a token for another use (RFC 8725 §3.11). */
	private static final Pattern OTHER_TYPE = Pattern.compile("(?i)(?!(application/)?id[_-]?token\\+).*\\+jwt");

	private static final Pattern TIME = Pattern.compile("\\d+(\\.\\d+)?(E\\d+)?");

	private final OAuth2Registration registration;

	private final ProviderMetadataResolver server;

	private final ProviderSignatureVerifier signatures;

	private final OAuth2TokenValidator<Jwt> validator;

	IdTokenVerifier(OAuth2Registration registration, ProviderMetadataResolver server,
			ProviderSignatureVerifier signatures, Clock clock) {
		this.registration = registration;
		this.server = server;
		this.signatures = signatures;
		this.validator = validator(registration.clientId, clock);
	}

	/**
	 * Spring's validator reads only the client id from a registration that has no issuer.
	 */
	private static OAuth2TokenValidator<Jwt> validator(String clientId, Clock clock) {
		OidcIdTokenValidator claims = new OidcIdTokenValidator(ClientRegistration.withRegistrationId("id-token")
			.clientId(clientId)
			.authorizationGrantType(new AuthorizationGrantType("id_token"))
			.build());
		claims.setClock(clock);
		JwtTimestampValidator notBefore = new JwtTimestampValidator();
		notBefore.setClock(clock);
		return new DelegatingOAuth2TokenValidator<>(claims, notBefore);
	}

	/**
	 * Returns the claims of a valid token.
	 * @param nonce null only for a provider that never returns one
	 */
	Map<String, Object> verify(String token, @Nullable String nonce) {
		Map<String, Object> claims = verifySignatureAndIssuer(token, OTHER_TYPE.asMatchPredicate().negate());
		validate(token, claims);
		if (nonce != null && !Bytes.constantTimeEquals(nonce, ClaimPaths.text(claims, "nonce").orElse(null))) {
			throw invalid("has a nonce that does not match this sign-in flow");
		}
		return claims;
	}

	/** What a logout token has in common with an ID token. */
	Map<String, Object> verifySignatureAndIssuer(String token, Predicate<String> allowedType) {
		JWSObject jwt = ProviderSignatureVerifier.parse(token)
			.orElseThrow(() -> invalid("is not a signed JWT, or is encrypted"));
		JWSHeader header = jwt.getHeader();
		if (!allowedType.test(String.valueOf(header.getType()))) {
			throw invalid("has the unexpected typ header " + header.getType());
		}
		if (!this.signatures.allows(header.getAlgorithm())) {
			throw invalid("uses the algorithm " + header.getAlgorithm() + ", which is not allowed for this provider");
		}
		if (!this.signatures.verifies(jwt)) {
			throw invalid("is not signed by any of the provider's keys");
		}
		Map<String, Object> claims = Json.readObject(jwt.getPayload().toString())
			.orElseThrow(() -> invalid("has claims that could not be parsed"));
		if (!this.server.isIssuerOf(claims)) {
			throw invalid("has an unexpected issuer (iss): " + claims.get("iss"));
		}
		return claims;
	}

	/**
	 * The time from {@code auth_time} to {@code iat}, which clock skew does not affect.
	 */
	static Optional<Duration> authenticationAge(Map<String, Object> verified) {
		return Optional.ofNullable(verified.get("auth_time"))
			.filter((time) -> TIME.matcher(time.toString()).matches())
			.map((time) -> instant("auth_time", time))
			.filter(Instant.EPOCH::isBefore)
			.map((time) -> Duration.between(time, instant("iat", Objects.requireNonNull(verified.get("iat")))))
			.map((age) -> age.isNegative() ? Duration.ZERO : age);
	}

	/** RFC 7519 §4.1.3: one string, or a list. */
	static List<?> audiences(Map<String, Object> claims) {
		Object audience = claims.get("aud");
		return (audience instanceof List<?> list) ? list : Stream.ofNullable(audience).toList();
	}

	/**
	 * Only the claims that the validator checks, so that it cannot fail on the type of
	 * another.
	 */
	private Map<String, Object> claimsToValidate(Map<String, Object> claims) {
		Map<String, Object> selected = new HashMap<>();
		// The issuer has been checked. Spring requires a URL, which Google's may not be.
		selected.put("iss", "https://checked.invalid");
		selected.put("aud", audiences(claims).stream().map(String::valueOf).toList());
		ClaimPaths.text(claims, "sub").ifPresent((subject) -> selected.put("sub", subject));
		for (String name : List.of("exp", "iat", "nbf")) {
			Optional.ofNullable(claims.get(name)).ifPresent((time) -> selected.put(name, instant(name, time)));
		}
		// Since errata set 2 of OpenID Connect Core, several audiences need no azp. That
		// is safe for a token from the token endpoint, but one from the browser could
		// have been issued to another client.
		if (claims.get("azp") != null && !"".equals(claims.get("azp"))) {
			selected.put("azp", claims.get("azp"));
		}
		else if (!this.registration.idTokenOnly) {
			selected.put("azp", this.registration.clientId);
		}
		return selected;
	}

	/** RFC 7519 §2 allows fractions, and some providers quote the number. */
	static Instant instant(String name, Object time) {
		if (!TIME.matcher(time.toString()).matches()) {
			throw invalid("has an " + name + " claim that is not a timestamp");
		}
		return Instant.ofEpochMilli((long) (Double.parseDouble(time.toString()) * 1000));
	}

	private void validate(String token, Map<String, Object> claims) {
		Collection<OAuth2Error> errors;
		try {
			errors = this.validator
				.validate(Jwt.withTokenValue(token)
					.header("typ", "JWT")
					.claims((all) -> all.putAll(claimsToValidate(claims)))
					.build())
				.getErrors();
		}
		catch (IllegalArgumentException | IllegalStateException ex) {
			throw invalid("has malformed claims: " + ex.getMessage());
		}
		if (!errors.isEmpty()) {
			throw new SignInException("invalid_id_token", String.valueOf(errors.iterator().next().getDescription()));
		}
	}

	static SignInException invalid(String fault) {
		return new SignInException("invalid_id_token", "The ID token " + fault);
	}

}
