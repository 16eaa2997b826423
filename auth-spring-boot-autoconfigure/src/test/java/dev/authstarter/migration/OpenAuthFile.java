package dev.authstarter.migration;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;

import javax.crypto.SecretKeyFactory;
import javax.crypto.spec.PBEKeySpec;

import com.nimbusds.jose.jwk.Curve;
import com.nimbusds.jose.jwk.gen.ECKeyGenerator;
import dev.authstarter.fixtures.Pems;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import org.bouncycastle.crypto.generators.SCrypt;
import tools.jackson.databind.util.RawValue;

/**
 * A file as OpenAuth writes it, with cheap hashes. {@code OpenAuthMoveTests} has the real
 * thing.
 */
final class OpenAuthFile {

	static final Duration YEAR = Duration.ofDays(365);

	final List<String> secrets = new ArrayList<>();

	private final List<String> entries = new ArrayList<>();

	private final Instant now;

	OpenAuthFile(Clock clock) {
		this.now = clock.instant();
	}

	OpenAuthFile put(String valueJson, Duration life, String... key) {
		this.entries.add("[%s,{\"value\":%s%s}]".formatted(Json.write(String.join("\u001f", key)), valueJson,
				(life != null) ? ",\"expiry\":" + this.now.plus(life).toEpochMilli() : ""));
		return this;
	}

	OpenAuthFile scrypt(String email, String password) {
		return scrypt(email, password, 16, 8, 1);
	}

	/** The hash is right only for the cheap parameters. */
	OpenAuthFile scrypt(String email, String password, long n, long r, long p) {
		byte[] salt = Bytes.random(16);
		String hash = Base64.getEncoder()
			.encodeToString(SCrypt.generate(password.getBytes(StandardCharsets.UTF_8), salt, 16, 8, 1, 32));
		this.secrets.add(hash.substring(0, 12));
		return put(
				Json.write(
						Map.of("hash", hash, "salt", Base64.getEncoder().encodeToString(salt), "N", n, "r", r, "p", p)),
				null, "email", email, "password");
	}

	OpenAuthFile pbkdf2(String email, String password, long iterations) throws Exception {
		byte[] salt = Bytes.random(16);
		String hash = Bytes.encode(SecretKeyFactory.getInstance("PBKDF2WithHmacSHA256")
			.generateSecret(new PBEKeySpec(password.toCharArray(), salt, 10, 256))
			.getEncoded());
		this.secrets.add(hash);
		return put(Json.write(Map.of("hash", hash, "salt", Bytes.encode(salt), "iterations", iterations)), null,
				"email", email, "password");
	}

	OpenAuthFile subject(String email, String subject) {
		return put(Json.write(subject), null, "email", email, "subject");
	}

	static String computed(String properties) throws Exception {
		return "member:" + HexFormat.of()
			.formatHex(MessageDigest.getInstance("SHA-1").digest(properties.getBytes(StandardCharsets.UTF_8)), 0, 8);
	}

	static String record(String id) {
		return "{\"id\":" + Json.write(id) + "}";
	}

	String token(String subject) {
		return token(subject, record(subject));
	}

	String token(String subject, String properties) {
		return token(subject, properties, YEAR, Map.of());
	}

	String token(String subject, String properties, Duration life, Map<String, Object> changes) {
		String id = UUID.randomUUID().toString();
		Map<String, Object> value = new LinkedHashMap<>(Map.of("type", "member"));
		value.putAll(Map.of("properties", new RawValue(properties), "subject", subject, "clientID", "web", "ttl",
				Map.of("access", 30 * 86_400, "refresh", YEAR.toSeconds()), "nextToken", UUID.randomUUID().toString()));
		value.putAll(changes);
		this.secrets.addAll(List.of(id, value.get("nextToken").toString()));
		put(Json.write(value), life, "oauth:refresh", subject, id);
		return subject + ":" + id;
	}

	KeyPair key(String id, long created) throws Exception {
		KeyPair pair = new ECKeyGenerator(Curve.P_256).generate().toKeyPair();
		return key("signing:key", id, created, pair);
	}

	KeyPair key(String kind, String id, long created, KeyPair pair) {
		String secret = Pems.wrap("PRIVATE KEY", pair.getPrivate().getEncoded());
		this.secrets.add(secret.lines().toList().get(2));
		put(Json.write(Map.of("id", id, "created", created, "publicKey",
				Pems.wrap("PUBLIC KEY", pair.getPublic().getEncoded()), "privateKey", secret)), null, kind, id);
		return pair;
	}

	String text() {
		return "[" + String.join(",", this.entries) + "]";
	}

	/** Writes the file, and returns the setting that names it. */
	String in(Path directory) throws IOException {
		return "auth.import.openauth.file="
				+ Files.writeString(Files.createTempFile(directory, "openauth", ".json"), text());
	}

}
