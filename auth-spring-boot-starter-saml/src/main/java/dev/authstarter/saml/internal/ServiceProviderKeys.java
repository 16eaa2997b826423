package dev.authstarter.saml.internal;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.PrivateKey;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.PKCS8EncodedKeySpec;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.Optional;

import javax.security.auth.x500.X500Principal;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.internal.ConnectionListener;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.remote.SharedCalls;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import dev.authstarter.store.internal.StoreUpdates;
import dev.authstarter.token.internal.DataEncryptionKey;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/**
 * Generates and stores this application's SAML keys, which never rotate, since customers
 * pin them. Each connection has its own, or one customer could have another's encrypted
 * assertion decrypted under their own signature.
 */
final class ServiceProviderKeys implements ConnectionListener {

	private static final String KIND = "saml-key";

	private static final String PURPOSE = "saml key ";

	private static final int BITS = 3072;

	private static final Duration VALIDITY = Duration.ofDays(20 * 365);

	private final SharedCalls<String> generations = SharedCalls.whileRunning("A SAML key");

	private final AuthStore store;

	private final DataEncryptionKey dataKey;

	private final Clock clock;

	ServiceProviderKeys(AuthStore store, DataEncryptionKey dataKey, AuthClock clock) {
		this.store = store;
		this.dataKey = dataKey;
		this.clock = clock.get();
	}

	/** Nodes that race to generate a key end up with the same one. */
	Credential of(String connection) {
		StoreKey key = StoreKey.of(KIND, connection);
		String sealed = this.store.get(key)
			.orElseGet(() -> this.generations.get(connection,
					() -> StoreUpdates
						.update(this.store, key, (stored) -> stored.or(() -> Optional.of(generate(connection))))
						.orElseThrow()));
		Stored stored = this.dataKey.cachedSealer()
			.openStored(PURPOSE + connection, sealed, Stored.class)
			.orElseThrow(() -> new IllegalStateException(
					"The SAML key of the connection '%s' could not be decrypted".formatted(connection)));
		try {
			return new Credential(
					KeyFactory.getInstance("RSA")
						.generatePrivate(new PKCS8EncodedKeySpec(Base64.getUrlDecoder().decode(stored.privateKey()))),
					(X509Certificate) CertificateFactory.getInstance("X.509")
						.generateCertificate(
								new ByteArrayInputStream(Base64.getUrlDecoder().decode(stored.certificate()))));
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private String generate(String connection) {
		try {
			KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
			generator.initialize(BITS);
			KeyPair pair = generator.generateKeyPair();
			X500Principal name = new X500Principal("CN=" + Connection.PROVIDER_PREFIX + connection);
			Instant start = this.clock.instant().minus(Duration.ofDays(1));
			byte[] certificate = new JcaX509v3CertificateBuilder(name, new BigInteger(1, Bytes.random(16)),
					Date.from(start), Date.from(start.plus(VALIDITY)), name, pair.getPublic())
				.build(new JcaContentSignerBuilder("SHA256withRSA").build(pair.getPrivate()))
				.getEncoded();
			return this.dataKey.cachedSealer()
				.seal(PURPOSE + connection,
						new Stored(Bytes.encode(pair.getPrivate().getEncoded()), Bytes.encode(certificate)));
		}
		catch (GeneralSecurityException | OperatorCreationException | IOException ex) {
			throw new IllegalStateException(ex);
		}
	}

	@Override
	public void onRemoved(String id) {
		this.store.take(StoreKey.of(KIND, id));
	}

	@Override
	public void onKeyReplaced(String id) {
		onRemoved(id);
	}

	record Credential(PrivateKey key, X509Certificate certificate) {

		@Override
		public String toString() {
			return "Credential[hidden]";
		}

	}

	private record Stored(String privateKey, String certificate) {
	}

}
