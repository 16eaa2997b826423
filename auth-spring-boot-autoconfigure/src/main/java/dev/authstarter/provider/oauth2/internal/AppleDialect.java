package dev.authstarter.provider.oauth2.internal;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Date;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.ECDSASigner;
import com.nimbusds.jose.jwk.ECKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.remote.ClaimPaths;

/**
 * Apple's client secret is a signed JWT, and the user's name is posted beside the ID
 * token.
 */
final class AppleDialect implements OAuth2Dialect {

	static final String ISSUER = "https://appleid.apple.com";

	/** Signs a new client secret for each token request, so that it cannot expire. */
	static Supplier<String> secret(String clientId, String teamId, String keyId, ECKey key, Clock clock) {
		return () -> {
			Instant now = clock.instant();
			SignedJWT jwt = new SignedJWT(new JWSHeader.Builder(JWSAlgorithm.ES256).keyID(keyId).build(),
					new JWTClaimsSet.Builder().issuer(teamId)
						.subject(clientId)
						.audience(ISSUER)
						.issueTime(Date.from(now))
						.expirationTime(Date.from(now.plus(Duration.ofHours(1))))
						.build());
			try {
				jwt.sign(new ECDSASigner(key));
				return jwt.serialize();
			}
			catch (JOSEException ex) {
				throw new IllegalStateException("Could not sign Apple's client secret", ex);
			}
		};
	}

	/** The field "user" is unsigned, so only the name is taken from it. */
	@Override
	public Identity postProcess(Identity identity, CallbackContext context) {
		Map<String, Object> user = context.flow().field("user").flatMap(Json::readObject).orElse(Map.of());
		String name = Stream.of("name.firstName", "name.lastName")
			.flatMap((path) -> ClaimPaths.text(user, path).stream())
			.map(String::strip)
			.collect(Collectors.joining(" "));
		return name.isEmpty() ? identity : identity.toBuilder().name(name).build();
	}

}
