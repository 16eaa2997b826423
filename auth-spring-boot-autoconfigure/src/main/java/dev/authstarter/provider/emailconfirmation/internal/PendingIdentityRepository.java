package dev.authstarter.provider.emailconfirmation.internal;

import java.text.ParseException;
import java.time.Clock;
import java.time.Instant;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;

import com.nimbusds.jose.EncryptionMethod;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWEAlgorithm;
import com.nimbusds.jose.JWEHeader;
import com.nimbusds.jose.JWEObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.DirectDecrypter;
import com.nimbusds.jose.crypto.DirectEncrypter;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Identity;
import dev.authstarter.signin.ProviderTokens;
import dev.authstarter.signin.internal.Address;
import dev.authstarter.signin.internal.AuthenticationResult;
import dev.authstarter.signin.internal.flow.FlowCookies;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import org.jspecify.annotations.Nullable;

/**
 * Stores a provider's identity while its address is being confirmed. With its tokens it
 * is too large for a cookie, so it is in the store, encrypted with a key that only the
 * flow has.
 */
final class PendingIdentityRepository {

	private static final String KIND = "pending-identity";

	private static final String KEY = "identity-key";

	private final AuthStore store;

	private final Clock clock;

	PendingIdentityRepository(AuthStore store, Clock clock) {
		this.store = store;
		this.clock = clock;
	}

	void save(Flow flow, AuthenticationResult authentication, Address address) {
		String key = Bytes.randomText(32);
		Instant now = this.clock.instant();
		PendingIdentity pendingIdentity = PendingIdentity.of(authentication.identity(), address,
				Objects.requireNonNullElse(authentication.authTime(), now));
		this.store.putIfAbsent(storeKey(key), encrypt(Json.write(pendingIdentity), key),
				now.plus(FlowCookies.LIFETIME));
		flow.put(KEY, key);
	}

	Optional<PendingIdentity> find(Flow flow) {
		return flow.get(KEY)
			.flatMap((key) -> this.store.get(storeKey(key)).map((text) -> decrypt(text, key)))
			.map((json) -> Json.read(json, PendingIdentity.class));
	}

	void remove(Flow flow) {
		flow.get(KEY).ifPresent((key) -> this.store.take(storeKey(key)));
		flow.remove(KEY);
	}

	private static StoreKey storeKey(String key) {
		return StoreKey.of(KIND, Bytes.digest(key));
	}

	/**
	 * The sealer cannot be used, since it rejects values larger than a browser may send.
	 */
	private static String encrypt(String json, String key) {
		JWEObject jwe = new JWEObject(new JWEHeader(JWEAlgorithm.DIR, EncryptionMethod.A256GCM), new Payload(json));
		try {
			jwe.encrypt(new DirectEncrypter(Base64.getUrlDecoder().decode(key)));
			return jwe.serialize();
		}
		catch (JOSEException ex) {
			throw new IllegalStateException("This JVM cannot encrypt with AES", ex);
		}
	}

	private static String decrypt(String text, String key) {
		try {
			JWEObject jwe = JWEObject.parse(text);
			jwe.decrypt(new DirectDecrypter(Base64.getUrlDecoder().decode(key)));
			return jwe.getPayload().toString();
		}
		catch (ParseException | JOSEException ex) {
			throw new IllegalStateException("The store returned a pending identity that has been altered", ex);
		}
	}

	/**
	 * The stored form of an identity.
	 *
	 * @param email the unverified address
	 * @param signedInAt epoch milliseconds
	 */
	record PendingIdentity(String subject, String email, @Nullable String name, @Nullable String picture,
			Map<String, Object> claims, Tokens tokens, long signedInAt) {

		static PendingIdentity of(Identity identity, Address address, Instant signedInAt) {
			return new PendingIdentity(identity.subject(), address.value(), identity.name().orElse(null),
					identity.picture().orElse(null), identity.claims(), Tokens.of(identity.tokens()),
					signedInAt.toEpochMilli());
		}

		Identity toIdentity() {
			return Identity.withSubject(this.subject)
				.name(this.name)
				.picture(this.picture)
				.claims(this.claims)
				.tokens(this.tokens.toProviderTokens())
				.build();
		}

		@Override
		public String toString() {
			return "PendingIdentity[hidden]";
		}

	}

	record Tokens(@Nullable String access, @Nullable String secret, @Nullable String refresh, @Nullable String id,
			@Nullable Long expiresAt, List<String> scopes) {

		static Tokens of(ProviderTokens tokens) {
			return new Tokens(tokens.accessToken().orElse(null), tokens.tokenSecret().orElse(null),
					tokens.refreshToken().orElse(null), tokens.idToken().orElse(null),
					tokens.expiresAt().map(Instant::toEpochMilli).orElse(null), List.copyOf(tokens.scopes()));
		}

		ProviderTokens toProviderTokens() {
			return ProviderTokens.builder()
				.accessToken(this.access)
				.tokenSecret(this.secret)
				.refreshToken(this.refresh)
				.idToken(this.id)
				.expiresAt((this.expiresAt != null) ? Instant.ofEpochMilli(this.expiresAt) : null)
				.scopes(this.scopes)
				.build();
		}

		@Override
		public String toString() {
			return "Tokens[hidden]";
		}

	}

}
