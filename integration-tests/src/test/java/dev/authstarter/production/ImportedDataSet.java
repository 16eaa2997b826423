package dev.authstarter.production;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.time.Clock;
import java.time.Duration;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.UUID;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.authstarter.internal.Bytes;
import dev.authstarter.session.Sessions;
import dev.authstarter.support.TestApp;
import org.bouncycastle.crypto.digests.SHA256Digest;
import org.bouncycastle.crypto.generators.PKCS5S2ParametersGenerator;
import org.bouncycastle.crypto.generators.SCrypt;
import org.bouncycastle.crypto.params.KeyParameter;
import tools.jackson.databind.json.JsonMapper;

import static org.assertj.core.api.Assertions.assertThat;

/** One of everything that an import from OpenAuth leaves in a store. */
record ImportedDataSet(Properties values) {

	private static final String PASSWORD = "as it was typed";

	private static final String KEY_ID = "openauth-key";

	/**
	 * Writes OpenAuth's file, and adds its refresh tokens to the values.
	 * @return the setting that imports it
	 */
	static String write(Path directory, Clock clock, Properties values) throws IOException, JOSEException {
		byte[] password = PASSWORD.getBytes(StandardCharsets.UTF_8);
		byte[] salt = Bytes.random(16);
		PKCS5S2ParametersGenerator pbkdf2 = new PKCS5S2ParametersGenerator(new SHA256Digest());
		pbkdf2.init(password, salt, 10);
		KeyPair key = new ECKeyGenerator(Curve.P_256).generate().toKeyPair();
		Base64.Encoder base64 = Base64.getEncoder();
		List<Object> entries = List.of(
				entry(Map.of("hash", base64.encodeToString(SCrypt.generate(password, salt, 16, 8, 1, 32)), "salt",
						base64.encodeToString(salt), "N", 16, "r", 8, "p", 1), "email", "scrypt@example.com",
						"password"),
				entry(Map.of("hash", Bytes.encode(((KeyParameter) pbkdf2.generateDerivedParameters(256)).getKey()),
						"salt", Bytes.encode(salt), "iterations", 10), "email", "pbkdf2@example.com", "password"),
				entry(Map.of("id", KEY_ID, "created", clock.millis(), "publicKey",
						pem("PUBLIC", key.getPublic().getEncoded()), "privateKey",
						pem("PRIVATE", key.getPrivate().getEncoded())), "signing:key", KEY_ID),
				token("ivy", clock, values), token("joe", clock, values));
		return "auth.import.openauth.file="
				+ Files.write(directory.resolve("openauth.json"), JsonMapper.shared().writeValueAsBytes(entries));
	}

	private static List<Object> token(String name, Clock clock, Properties values) {
		String subject = "member:" + name;
		String id = UUID.randomUUID().toString();
		Duration year = Duration.ofDays(365);
		values.put("imported-token-" + name, subject + ":" + id);
		return List.of(String.join("\u001f", "oauth:refresh", subject, id),
				Map.of("expiry", clock.millis() + year.toMillis(), "value",
						Map.of("type", "member", "properties", ClusterApp.Member.of(name + "@example.com"), "subject",
								subject, "clientID", "web", "ttl", Map.of("access", 3600, "refresh", year.toSeconds()),
								"nextToken", UUID.randomUUID().toString())));
	}

	private static List<Object> entry(Object value, String... key) {
		return List.of(String.join("\u001f", key), Map.of("value", value));
	}

	private static String pem(String kind, byte[] der) {
		return "-----BEGIN %s KEY-----\n%s\n-----END %s KEY-----".formatted(kind,
				Base64.getEncoder().encodeToString(der), kind);
	}

	void assertAllWorkOn(TestApp app) {
		for (String email : List.of("scrypt@example.com", "pbkdf2@example.com")) {
			assertThat(ClusterApp.visitor(app)
				.post("/auth/password/authorize", "email", email, "password", PASSWORD)
				.follow()
				.body()).isEqualTo(email);
		}
		assertThat(ClusterApp.visitor(app).fetch("/auth/.well-known/jwks.json").json().findValuesAsString("kid"))
			.contains(KEY_ID);
		ClusterAppClient client = new ClusterAppClient(app);
		assertThat(client.refresh(this.values.getProperty("imported-token-ivy")).status()).isEqualTo(200);
		assertThat(app.bean(Sessions.class).revokeAll(ClusterApp.Member.of("joe@example.com").id()))
			.as("found by the subject that its record has here")
			.isOne();
		assertThat(client.refresh(this.values.getProperty("imported-token-joe")).error()).isEqualTo("invalid_grant");
	}

}
