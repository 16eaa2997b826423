package dev.authstarter.issuer.internal;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

import dev.authstarter.internal.Json;
import dev.authstarter.issuer.TokenContext;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.internal.StoredIdentity;
import org.jspecify.annotations.Nullable;
import tools.jackson.core.type.TypeReference;

import org.springframework.util.Assert;

/**
 * Collects the custom claims of one token. Reserved claims are added afterwards, so a
 * customizer never holds a reference to their values.
 */
record DefaultTokenContext(TokenType tokenType, SessionRow row, List<String> grantedScopes, SessionCodec codec,
		Map<String, @Nullable Object> custom) implements TokenContext {

	private static final Set<String> RESERVED = Set.of("iss", "sub", "aud", "exp", "nbf", "iat", "jti", "sid",
			"client_id", "scope", "auth_time", "amr", "acr", "nonce", "azp", "at_hash", "c_hash", "act", "cnf",
			"events", "mode", "type", "properties", "session", "created_at", "fixed_exp");

	private static final TypeReference<Map<String, @Nullable Object>> JSON_OBJECT = new TypeReference<>() {
	};

	@Override
	public Optional<String> clientId() {
		return Grant.of(this.row).map(Grant::clientId);
	}

	@Override
	public boolean isThirdParty() {
		return Grant.of(this.row).filter(Grant::isThirdParty).isPresent();
	}

	@Override
	public String subject() {
		return this.row.subject();
	}

	@Override
	public Set<String> scopes() {
		return Collections.unmodifiableSet(new LinkedHashSet<>(this.grantedScopes));
	}

	@Override
	public <T> Optional<T> record(Class<T> type) {
		return this.codec.decode(this.row.type(), this.row.properties()).filter(type::isInstance).map(type::cast);
	}

	@Override
	public Map<String, @Nullable Object> properties() {
		return Json.MAPPER.treeToValue(Json.tree(this.row.properties()), JSON_OBJECT);
	}

	@Override
	public Optional<Identity> identity() {
		return StoredIdentity.of(this.row).map(StoredIdentity::toIdentityWithoutClaims);
	}

	@Override
	public Map<String, @Nullable Object> claims() {
		return Collections.unmodifiableMap(this.custom);
	}

	@Override
	public void setClaim(String name, @Nullable Object value) {
		requireCustomizable(name);
		this.custom.put(name, value);
	}

	@Override
	public void removeClaim(String name) {
		requireCustomizable(name);
		this.custom.remove(name);
	}

	private void requireCustomizable(String name) {
		// UserInfo is no credential, and may hold a record with a component such as
		// "type".
		boolean reserved = (this.tokenType == TokenType.USER_INFO) ? name.equals("sub") : RESERVED.contains(name);
		Assert.isTrue(!reserved, () -> "A TokenCustomizer cannot set or remove the reserved claim '" + name + "'");
	}

	@Override
	public String toString() {
		return "TokenContext[" + this.tokenType + "]";
	}

}
