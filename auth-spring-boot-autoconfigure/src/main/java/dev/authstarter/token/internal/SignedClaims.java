package dev.authstarter.token.internal;

import java.text.ParseException;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSObject;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.databind.JsonNode;

/** The claims of a JWT whose signature is valid. No claim has been validated. */
public final class SignedClaims {

	/** Above what a cookie or Tomcat's default header limit can carry. */
	public static final int MAX_TOKEN_LENGTH = 16 * 1024;

	private final String keyId;

	private final VerifyingKey key;

	private final JsonNode claims;

	private SignedClaims(String keyId, VerifyingKey key, JsonNode claims) {
		this.key = key;
		this.keyId = keyId;
		this.claims = claims;
	}

	public static Optional<SignedClaims> verify(String token, VerifyingKeys keys) {
		if (token.length() > MAX_TOKEN_LENGTH || !Bytes.isCanonicalBase64Url(token)) {
			return Optional.empty();
		}
		return parse(token).flatMap((jws) -> {
			String keyId = jws.getHeader().getKeyID();
			return Optional.ofNullable(keyId).flatMap(keys::find).flatMap((key) -> claims(jws, keyId, key));
		});
	}

	private static Optional<JWSObject> parse(String token) {
		try {
			return Optional.of(JWSObject.parse(token));
		}
		catch (ParseException | RuntimeException ex) {
			// Nimbus also throws unchecked exceptions for some headers, such as "null".
			return Optional.empty();
		}
	}

	private static Optional<SignedClaims> claims(JWSObject jws, String keyId, VerifyingKey key) {
		try {
			return key.verifies(jws) ? Optional.of(new SignedClaims(keyId, key, Json.tree(jws.getPayload().toString())))
					: Optional.empty();
		}
		catch (JOSEException | JacksonException ex) {
			return Optional.empty();
		}
	}

	public String keyId() {
		return this.keyId;
	}

	public VerifyingKey key() {
		return this.key;
	}

	public JsonNode get(String name) {
		return this.claims.path(name);
	}

	/** A string claim; the empty string if it is missing or of another type. */
	public String text(String name) {
		JsonNode claim = get(name);
		return claim.isString() ? claim.stringValue() : "";
	}

	public long seconds(String name) {
		JsonNode claim = get(name);
		return claim.isNumber() ? claim.numberValue().longValue() : 0;
	}

	/** {@code aud}, which is one string or a list (RFC 7519 §4.1.3). */
	public List<String> audiences() {
		JsonNode claim = get("aud");
		Stream<JsonNode> values = claim.isArray() ? claim.valueStream() : Stream.of(claim);
		return values.filter(JsonNode::isString).map(JsonNode::stringValue).toList();
	}

}
