package dev.authstarter.support;

import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.time.Clock;
import java.util.Arrays;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import tools.jackson.databind.json.JsonMapper;

/**
 * A stand-in for the OpenID Connect providers of any number of companies, each under a
 * path of its own. It vouches for whatever claims a test gives it.
 */
public final class CompanyServer implements AutoCloseable {

	public static final String CLIENT_ID = "app";

	public static final String CLIENT_SECRET = "the-company's-client-secret";

	private static final JsonMapper JSON = new JsonMapper();

	private final Map<String, String> idTokens = new ConcurrentHashMap<>();

	private final KeyPair keys;

	private final HttpServer server;

	private final Clock clock;

	public CompanyServer(Clock clock) {
		this.clock = clock;
		try {
			KeyPairGenerator generator = KeyPairGenerator.getInstance("RSA");
			generator.initialize(2048);
			this.keys = generator.generateKeyPair();
			this.server = HttpServer.create(new InetSocketAddress("127.0.0.1", 0), 0);
		}
		catch (GeneralSecurityException | IOException ex) {
			throw new IllegalStateException(ex);
		}
		this.server.createContext("/", this::serve);
		this.server.start();
	}

	public String issuer(String company) {
		return "http://127.0.0.1:" + this.server.getAddress().getPort() + "/" + company;
	}

	/**
	 * The settings of a connection to this server, whose domain is {@code <id>.example}.
	 */
	public String[] properties(String id, String... more) {
		return Stream
			.concat(Stream.of("domains=" + id + ".example", "oidc.issuer=" + issuer(id), "oidc.client-id=" + CLIENT_ID,
					"oidc.client-secret=" + CLIENT_SECRET), Stream.of(more))
			.map((setting) -> "auth.connections." + id + "." + setting)
			.toArray(String[]::new);
	}

	/**
	 * Signs in at a connection, and returns the callback's response.
	 * @param more further claims, as names and values in turn
	 */
	public Answer signIn(Visitor visitor, String company, String subject, String email, Object... more) {
		return answer(visitor.get("/auth/org-" + company + "/authorize"), subject, email, more);
	}

	/** Answers a redirect to this server. */
	public Answer answer(Answer redirect, String subject, String email, Object... more) {
		if (redirect.location() == null || !redirect.location().startsWith(issuer(""))) {
			throw new AssertionError("Not a redirect to the company: " + redirect);
		}
		Map<String, String> request = Answer.query(redirect.location());
		Map<String, Object> claims = claims(URI.create(redirect.location()).getPath().split("/")[1], "sub", subject,
				"email", email, "nonce", request.get("nonce"), "auth_time", this.clock.instant().getEpochSecond());
		put(claims, more);
		String code = UUID.randomUUID().toString();
		this.idTokens.put(code, sign("JWT", claims));
		return redirect.visitor().get(request.get("redirect_uri") + "?state=" + request.get("state") + "&code=" + code);
	}

	/** A valid logout token, but for the changes. A null value removes its claim. */
	public String logoutToken(String company, Object... changes) {
		Map<String, Object> claims = claims(company, "jti", UUID.randomUUID().toString(), "events",
				Map.of("http://schemas.openid.net/event/backchannel-logout", Map.of()));
		put(claims, changes);
		return sign("logout+jwt", claims);
	}

	private Map<String, Object> claims(String company, Object... more) {
		long now = this.clock.instant().getEpochSecond();
		Map<String, Object> claims = new HashMap<>(
				Map.of("iss", issuer(company), "aud", CLIENT_ID, "iat", now, "exp", now + 120));
		put(claims, more);
		return claims;
	}

	private static void put(Map<String, Object> claims, Object... pairs) {
		for (int i = 0; i < pairs.length; i += 2) {
			claims.put((String) pairs[i], pairs[i + 1]);
		}
		claims.values().removeIf(Objects::isNull);
	}

	private String sign(String type, Map<String, Object> claims) {
		String content = encode(JSON.writeValueAsBytes(Map.of("alg", "RS256", "typ", type))) + "."
				+ encode(JSON.writeValueAsBytes(claims));
		try {
			Signature signature = Signature.getInstance("SHA256withRSA");
			signature.initSign(this.keys.getPrivate());
			signature.update(content.getBytes(StandardCharsets.US_ASCII));
			return content + "." + encode(signature.sign());
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

	private void serve(HttpExchange exchange) throws IOException {
		try (exchange) {
			String[] path = exchange.getRequestURI().getPath().split("/");
			String issuer = issuer(path[1]);
			String form = new String(exchange.getRequestBody().readAllBytes(), StandardCharsets.UTF_8);
			byte[] modulus = ((RSAPublicKey) this.keys.getPublic()).getModulus().toByteArray();
			byte[] body = JSON.writeValueAsBytes(switch (path[2]) {
				case "jwks" -> Map.of("keys", List.of(Map.of("kty", "RSA", "e", "AQAB", "n",
						encode(Arrays.copyOfRange(modulus, 1, modulus.length)))));
				case "token" -> Map.of("access_token", "unused", "token_type", "Bearer", "id_token",
						this.idTokens.remove(Answer.query("/?" + form).get("code")));
				default -> Map.of("issuer", issuer, "authorization_endpoint", issuer + "/authorize", "token_endpoint",
						issuer + "/token", "jwks_uri", issuer + "/jwks");
			});
			exchange.getResponseHeaders().set("Content-Type", "application/json");
			exchange.sendResponseHeaders(200, body.length);
			exchange.getResponseBody().write(body);
		}
	}

	private static String encode(byte[] bytes) {
		return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
	}

	@Override
	public void close() {
		this.server.stop(0);
	}

}
