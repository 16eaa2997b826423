package dev.authstarter.issuer.internal;

import java.net.URI;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import dev.authstarter.internal.Origin;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import dev.authstarter.store.AuthStore;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * What a client has requested and may get. It travels in the flow cookie while the user
 * signs in, and is then stored in the session's row.
 *
 * @param values the stored form; read and change it through {@link GrantAttribute}s
 */
public record Grant(Map<String, String> values) {

	public static final GrantAttribute<String> REDIRECT_URI = GrantAttribute.text("redirect_uri");

	public static final GrantAttribute<String> STATE = GrantAttribute.text("state");

	public static final GrantAttribute<String> NONCE = GrantAttribute.text("nonce");

	public static final GrantAttribute<String> CODE_CHALLENGE = GrantAttribute.text("challenge");

	public static final GrantAttribute<Boolean> IMPLICIT = GrantAttribute.flag("implicit");

	public static final GrantAttribute<Boolean> FRAGMENT = GrantAttribute.flag("fragment");

	public static final GrantAttribute<Boolean> ACR_REQUESTED = GrantAttribute.flag("acr");

	public static final GrantAttribute<List<String>> SCOPES = GrantAttribute.list("scope");

	public static final GrantAttribute<List<String>> AUDIENCES = GrantAttribute.list("audience");

	/** The URL of the protected resource that the tokens are for (RFC 8707). */
	public static final GrantAttribute<String> RESOURCE = GrantAttribute.text("resource");

	/** Whether the client gets a logout token when the session ends. */
	public static final GrantAttribute<Boolean> BACKCHANNEL_LOGOUT = GrantAttribute.flag("backchannel");

	/** The only subject that the client accepts. */
	public static final GrantAttribute<String> SUBJECT = GrantAttribute.text(ClientFlowHandler.SUBJECT);

	/** The only {@code sub} that a third party accepts. */
	public static final GrantAttribute<String> PAIRWISE_SUBJECT = GrantAttribute.text("pairwise_subject");

	public static final GrantAttribute<String> LANGUAGE = GrantAttribute.text(ClientFlowHandler.LANGUAGE);

	public static final GrantAttribute<Long> MAX_AGE = GrantAttribute.number(ClientFlowHandler.MAX_AGE);

	public static final GrantAttribute<Boolean> FORCE_LOGIN = GrantAttribute.flag(ClientFlowHandler.FORCE_LOGIN);

	public static final GrantAttribute<String> REAUTHENTICATE = GrantAttribute.text(ClientFlowHandler.REAUTHENTICATE);

	private static final GrantAttribute<String> CLIENT_ID = GrantAttribute.text(ClientFlowHandler.CLIENT_ID);

	private static final GrantAttribute<Boolean> LISTED = GrantAttribute.flag("listed");

	private static final GrantAttribute<Boolean> THIRD_PARTY = GrantAttribute.flag("third_party");

	private static final GrantAttribute<Long> REFRESH_TTL = GrantAttribute.number("refresh_ttl");

	public static Grant forClient(Client client) {
		return new Grant(Map.of()).with(CLIENT_ID, client.id())
			.with(LISTED, client.listing() != null)
			.with(THIRD_PARTY, client.isThirdParty());
	}

	/** Empty for a session that was not issued to a client. */
	public static Optional<Grant> of(SessionRow row) {
		return Optional.ofNullable(row.grant()).map(Grant::new);
	}

	public String clientId() {
		return require(CLIENT_ID);
	}

	public boolean wasListed() {
		return has(LISTED);
	}

	public boolean isThirdParty() {
		return has(THIRD_PARTY);
	}

	public List<String> scopes() {
		return Objects.requireNonNullElse(get(SCOPES), List.of());
	}

	public List<String> audiences() {
		return Objects.requireNonNullElse(get(AUDIENCES), List.of());
	}

	/**
	 * Whether the redirect URI is on the user's device, where any program could be
	 * listening (RFC 8252 §8.6).
	 */
	public boolean hasNativeRedirectUri() {
		return has(REDIRECT_URI) && Origin.of(URI.create(require(REDIRECT_URI)))
			.map((origin) -> origin.loopback() || origin.host().matches("(.*\\.)?localhost\\.?"))
			.orElse(true);
	}

	/** In seconds, counted from the last refresh. */
	public long refreshTtl() {
		return require(REFRESH_TTL);
	}

	public Grant withRefreshTtl(Duration ttl) {
		Assert.isTrue(ttl.toSeconds() > 0, "A refresh token's lifetime must be at least one second");
		return with(REFRESH_TTL, Math.min(ttl.toSeconds(), AuthStore.NEVER.getEpochSecond()));
	}

	public <T> @Nullable T get(GrantAttribute<T> attribute) {
		String text = this.values.get(attribute.name());
		return (text != null) ? attribute.reader().apply(text) : null;
	}

	public <T> T require(GrantAttribute<T> attribute) {
		return Objects.requireNonNull(get(attribute), attribute.name());
	}

	public boolean has(GrantAttribute<?> attribute) {
		return this.values.containsKey(attribute.name());
	}

	/** A null, empty or false value removes the attribute. */
	public <T> Grant with(GrantAttribute<T> attribute, @Nullable T value) {
		String text = (value != null) ? attribute.writer().apply(value) : "";
		Map<String, String> copy = new LinkedHashMap<>(this.values);
		copy.compute(attribute.name(), (name, old) -> text.isEmpty() ? null : text);
		return new Grant(copy);
	}

	/** Drops the attributes that must not reach the session's row. */
	public Grant withoutTransient() {
		Map<String, String> copy = new LinkedHashMap<>(this.values);
		copy.keySet().removeIf((name) -> name.startsWith(GrantAttribute.TRANSIENT_PREFIX));
		return new Grant(copy);
	}

	@Override
	public String toString() {
		return "Grant[" + clientId() + "]";
	}

}
