package dev.authstarter.issuer.internal;

import java.text.ParseException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

import com.nimbusds.jose.JWSObject;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.SignedClaims;
import tools.jackson.databind.JsonNode;

import org.springframework.util.StringUtils;

/**
 * Reads {@code id_token_hint}. Its key may be gone: a key is retired when its last token
 * expires, but a client keeps its ID token for as long as its own session lasts.
 */
public final class IdTokenHintReader {

	private final SessionVerifier verifier;

	private final LocalKeys keys;

	private final Site site;

	public IdTokenHintReader(SessionVerifier verifier, LocalKeys keys, Site site) {
		this.verifier = verifier;
		this.keys = keys;
		this.site = site;
	}

	/**
	 * The subject of a hint from this client. It can only prevent a code from being
	 * issued, so it is accepted without a verified signature.
	 */
	public Optional<String> subject(String token, String clientId) {
		return read(token).filter((hint) -> hint.clientId().equals(clientId)).map(IdTokenHint::subject);
	}

	/**
	 * A hint that may end sessions. If its key is retired, its unguessable {@code jti}
	 * must bind it to one of these browsers.
	 */
	public Optional<IdTokenHint> verified(String token, Set<String> browsers) {
		return read(token).filter((hint) -> hint.signed() || browsers.stream().anyMatch(hint::isFrom));
	}

	private Optional<IdTokenHint> read(String token) {
		return claimsIfKeyRetired(token).flatMap((claims) -> hint(claims::path, false))
			.or(() -> this.verifier.verifySignature(token, (claims) -> hint(claims::get, true)));
	}

	private Optional<JsonNode> claimsIfKeyRetired(String token) {
		return parse(token)
			.filter((jws) -> jws.getHeader().getKeyID() != null && this.keys.find(jws.getHeader().getKeyID()).isEmpty())
			.flatMap((jws) -> Json.readObject(jws.getPayload().toString()))
			.map(Json.MAPPER::valueToTree);
	}

	private static Optional<JWSObject> parse(String token) {
		try {
			return (token.length() <= SignedClaims.MAX_TOKEN_LENGTH) ? Optional.of(JWSObject.parse(token))
					: Optional.empty();
		}
		catch (ParseException | RuntimeException ex) {
			return Optional.empty();
		}
	}

	private Optional<IdTokenHint> hint(Function<String, JsonNode> claims, boolean signed) {
		Function<String, String> text = claims.andThen((claim) -> claim.isString() ? claim.stringValue() : "");
		boolean idToken = text.apply("iss").equals(this.site.issuer()) && claims.apply("mode").isMissingNode()
				&& claims.apply("auth_time").isNumber()
				&& Stream.of("aud", "sub").map(text).allMatch(StringUtils::hasText);
		return idToken ? Optional
			.of(new IdTokenHint(text.apply("aud"), text.apply("sub"), text.apply("sid"), text.apply("jti"), signed))
				: Optional.empty();
	}

}
