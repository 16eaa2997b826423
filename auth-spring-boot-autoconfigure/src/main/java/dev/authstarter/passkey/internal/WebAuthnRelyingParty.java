package dev.authstarter.passkey.internal;

import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.webauthn4j.WebAuthnManager;
import com.webauthn4j.converter.AttestedCredentialDataConverter;
import com.webauthn4j.converter.util.ObjectConverter;
import com.webauthn4j.credential.CredentialRecordImpl;
import com.webauthn4j.data.AuthenticationData;
import com.webauthn4j.data.AuthenticationParameters;
import com.webauthn4j.data.AuthenticatorTransport;
import com.webauthn4j.data.PublicKeyCredentialParameters;
import com.webauthn4j.data.PublicKeyCredentialType;
import com.webauthn4j.data.RegistrationData;
import com.webauthn4j.data.RegistrationParameters;
import com.webauthn4j.data.attestation.authenticator.AttestedCredentialData;
import com.webauthn4j.data.attestation.authenticator.AuthenticatorData;
import com.webauthn4j.data.attestation.statement.COSEAlgorithmIdentifier;
import com.webauthn4j.data.attestation.statement.NoneAttestationStatement;
import com.webauthn4j.data.client.CollectedClientData;
import com.webauthn4j.server.ServerProperty;
import dev.authstarter.factor.internal.FactorSet;
import dev.authstarter.factor.internal.Passkey;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.http.AllowedOrigins;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.StoredIdentity;

import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;

/**
 * Builds WebAuthn options and verifies credentials with webauthn4j. It does not use the
 * store.
 */
final class WebAuthnRelyingParty {

	private static final int MAX_CREDENTIAL_LENGTH = 16 * 1024;

	private static final int MIN_ID_BYTES = 16;

	private static final long TIMEOUT_MILLIS = 300_000;

	private static final List<PublicKeyCredentialParameters> ALGORITHMS = Stream
		.of(COSEAlgorithmIdentifier.ES256, COSEAlgorithmIdentifier.EdDSA, COSEAlgorithmIdentifier.RS256)
		.map((algorithm) -> new PublicKeyCredentialParameters(PublicKeyCredentialType.PUBLIC_KEY, algorithm))
		.toList();

	/**
	 * Created lazily, since that is slow. Non-strict, since no attestation is requested.
	 */
	private final Supplier<WebAuthnManager> manager = SingletonSupplier
		.of(WebAuthnManager::createNonStrictWebAuthnManager);

	private final Supplier<AttestedCredentialDataConverter> keys = SingletonSupplier
		.of(() -> new AttestedCredentialDataConverter(new ObjectConverter()));

	private final String id;

	private final Supplier<String> name;

	private final Site site;

	private final AllowedOrigins origins;

	WebAuthnRelyingParty(String id, Supplier<String> name, Site site, AllowedOrigins origins) {
		this.id = id;
		this.name = name;
		this.site = site;
		this.origins = origins;
	}

	Map<String, Object> requestOptions(String challenge, List<Passkey> allowed) {
		return Map.of("challenge", challenge, "rpId", this.id, "timeout", TIMEOUT_MILLIS, "userVerification",
				"required", "allowCredentials", descriptors(allowed));
	}

	/** The user as an authenticator shows them. */
	static Map<String, String> user(FactorSet set, StoredIdentity identity) {
		String account = Stream.of(identity.email(), identity.phone(), identity.name())
			.filter(Objects::nonNull)
			.findFirst()
			.orElse(identity.subject());
		return Map.of("id", set.userHandle(), "name", account, "displayName",
				Objects.requireNonNullElse(identity.name(), account));
	}

	Map<String, Object> creationOptions(String challenge, FactorSet set, StoredIdentity identity) {
		return Map.of("challenge", challenge, "rp", Map.of("id", this.id, "name", this.name.get()), "user",
				user(set, identity), "pubKeyCredParams",
				ALGORITHMS.stream()
					.map((algorithm) -> Map.of("type", "public-key", "alg", algorithm.getAlg().getValue()))
					.toList(),
				"authenticatorSelection",
				Map.of("residentKey", "required", "requireResidentKey", true, "userVerification", "required"),
				"excludeCredentials", descriptors(set.passkeys()), "attestation", "none", "timeout", TIMEOUT_MILLIS);
	}

	private static List<Map<String, Object>> descriptors(List<Passkey> passkeys) {
		return passkeys.stream()
			.map((passkey) -> Map.<String, Object>of("type", "public-key", "id", passkey.id(), "transports",
					passkey.transports()))
			.toList();
	}

	/**
	 * Verifies everything but the challenge, which the caller consumes (WebAuthn §7.1).
	 */
	RegisteredCredential verifyRegistration(String credential) {
		return translateExceptions(() -> {
			RegistrationData data = WebAuthnCredentialParser.parseRegistration(requireJsonObject(credential),
					this.manager.get());
			CollectedClientData client = Objects.requireNonNull(data.getCollectedClientData());
			this.manager.get().verify(data, new RegistrationParameters(serverProperty(client), ALGORITHMS, true, true));
			AuthenticatorData<?> authenticator = Objects.requireNonNull(data.getAttestationObject())
				.getAuthenticatorData();
			AttestedCredentialData key = Objects.requireNonNull(authenticator.getAttestedCredentialData());
			// A shorter id could collide with the id of another kind of factor.
			Assert.isTrue(key.getCredentialId().length >= MIN_ID_BYTES,
					"The credential id is shorter than WebAuthn allows");
			List<String> transports = Stream.ofNullable(data.getTransports())
				.flatMap(Set::stream)
				.map(AuthenticatorTransport::getValue)
				.filter((transport) -> transport.matches("[a-z-]{1,16}"))
				.sorted()
				.limit(8)
				.toList();
			return new RegisteredCredential(Bytes.encode(key.getCredentialId()),
					Bytes.encode(CredentialPublicKeyValidator.validateAndEncode(key, this.keys.get())), transports,
					authenticator.isFlagBE(), authenticator.getSignCount(), challengeOf(client));
		});
	}

	Assertion parseAssertion(String credential) {
		return translateExceptions(() -> {
			AuthenticationData data = WebAuthnCredentialParser.parseAssertion(requireJsonObject(credential),
					this.manager.get());
			return new Assertion(Bytes.encode(Objects.requireNonNull(data.getCredentialId())),
					Optional.ofNullable(data.getUserHandle()).filter((handle) -> handle.length > 0).map(Bytes::encode),
					Objects.requireNonNull(data.getAuthenticatorData()).getSignCount(),
					Objects.requireNonNull(data.getAuthenticatorData()).isFlagBE(),
					challengeOf(Objects.requireNonNull(data.getCollectedClientData())), data);
		});
	}

	/**
	 * Verifies everything but the challenge, user handle, counter and backup eligibility
	 * (WebAuthn §7.2). webauthn4j would reject the counter of a synced passkey, and
	 * password managers disagree on the eligibility of the same passkey.
	 */
	void verifyAssertion(Assertion assertion, Passkey passkey) {
		translateExceptions(() -> {
			AttestedCredentialData key = this.keys.get().convert(Base64.getUrlDecoder().decode(passkey.key()));
			CredentialRecordImpl stored = new CredentialRecordImpl(new NoneAttestationStatement(), null, null, null, 0,
					key, null, null, null, null);
			AuthenticationData data = assertion.data();
			ServerProperty server = serverProperty(Objects.requireNonNull(data.getCollectedClientData()));
			return this.manager.get().verify(data, new AuthenticationParameters(server, stored, null, true, true));
		});
	}

	private ServerProperty serverProperty(CollectedClientData client) {
		Assert.isTrue(!Boolean.TRUE.equals(client.getCrossOrigin()),
				"The WebAuthn ceremony ran in a cross-origin frame");
		return ServerProperty.builder()
			.originPredicate((given) -> Origin.of(given.toString())
				.filter((origin) -> origin.equals(this.site.origin()) || this.origins.allows(origin))
				.isPresent())
			.rpId(this.id)
			.challenge(client.getChallenge())
			.build();
	}

	private static String challengeOf(CollectedClientData client) {
		return new String(client.getChallenge().getValue(), StandardCharsets.US_ASCII);
	}

	private static String requireJsonObject(String credential) {
		Assert.isTrue(credential.length() <= MAX_CREDENTIAL_LENGTH && Json.readObject(credential).isPresent(),
				"The form field credential must be a JSON object of " + MAX_CREDENTIAL_LENGTH + " characters at most");
		return credential;
	}

	/** webauthn4j throws many kinds of exception for malformed input. */
	private static <T> T translateExceptions(Supplier<T> check) {
		try {
			return check.get();
		}
		catch (RuntimeException ex) {
			throw new SignInException(ErrorCodes.INVALID_PASSKEY,
					ex.getClass().getSimpleName() + ": " + ex.getMessage());
		}
	}

	record RegisteredCredential(String id, String key, List<String> transports, boolean syncable, long counter,
			String challenge) {
	}

	record Assertion(String id, Optional<String> userHandle, long counter, boolean syncable, String challenge,
			AuthenticationData data) {
	}

}
