package dev.authstarter.provider.oauth2;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.JWSObject;
import com.nimbusds.jose.Payload;
import com.nimbusds.jose.crypto.factories.DefaultJWSSignerFactory;
import com.nimbusds.jose.jwk.JWK;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.oauth2.sdk.pkce.CodeChallenge;
import com.nimbusds.oauth2.sdk.pkce.CodeChallengeMethod;
import com.nimbusds.oauth2.sdk.pkce.CodeVerifier;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Request;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Urls;
import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

import org.springframework.web.util.HtmlUtils;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * An OAuth 2 or OpenID Connect server under one path of a {@link MockHttpServer}. It
 * checks the client, the code, the redirect URI and PKCE. Tests set its fields to make it
 * a certain provider, or a faulty one.
 */
public final class MockOAuth2Server {

	public static final String CLIENT_ID = "client-1";

	/** With the characters that go wrong in a form or a Basic header. */
	public static final String SECRET = "s3cr+t/:%=&x";

	static final RSAKey KEY = newKey("first");

	static final String ANN = "{'sub':'u1','email':'ann@example.com','email_verified':true,'name':'Ann','picture':'https://pictures.example/ann'}";

	final String name;

	private final MockHttpServer server;

	private final Clock clock;

	private final Map<String, Map<String, String>> codes = new ConcurrentHashMap<>();

	public String issuer;

	Set<String> authentication;

	Predicate<String> secret;

	Pkce pkce;

	Predicate<Map<String, String>> acceptsAuthorization;

	boolean namesItselfInCallback;

	Map<String, String> callbackExtras;

	/** Laid over the standard claims; a null removes one. */
	public Map<String, Object> idToken;

	Function<Map<String, Object>, String> signer;

	JWK publishedKey;

	/** Gets the standard token reply. */
	Function<Map<String, Object>, Response> tokenReply;

	String profile;

	public MockOAuth2Server(MockHttpServer server, String name, Clock clock) {
		this.server = server;
		this.name = name;
		this.clock = clock;
		reset();
	}

	public void reset() {
		this.issuer = url("");
		this.authentication = Set.of("basic", "post");
		this.secret = SECRET::equals;
		this.pkce = Pkce.REQUIRED;
		this.acceptsAuthorization = (query) -> true;
		this.namesItselfInCallback = false;
		this.callbackExtras = Map.of();
		this.idToken = object(ANN);
		this.signer = (claims) -> sign(KEY, JWSAlgorithm.RS256, claims);
		this.publishedKey = KEY;
		this.tokenReply = Response::json;
		this.profile = ANN;
		on("/.well-known/openid-configuration", (request) -> Response.json(metadata()));
		on("/keys", (request) -> Response.json(new JWKSet(this.publishedKey).toJSONObject()));
		on("/authorize", this::authorize);
		on("/token", this::token);
		on("/me", this::profile);
	}

	public String url(String path) {
		return this.server.url("/" + this.name + path);
	}

	public void on(String path, Function<Request, Response> route) {
		this.server.on("/" + this.name + path, route);
	}

	public Request last(String path) {
		return this.server.last("/" + this.name + path);
	}

	public int calls(String path) {
		return this.server.requests("/" + this.name + path).size();
	}

	/** The settings of a provider that discovers this server. A bare name removes one. */
	public String[] byIssuer(String type, String... more) {
		return settings(type, Stream.concat(Stream.of("issuer=" + url("")), Stream.of(more)).toArray(String[]::new));
	}

	public String[] byUrls(String type, String... more) {
		return settings(type, Stream
			.concat(Stream.of("authorization-uri=" + url("/authorize"), "token-uri=" + url("/token"),
					"user-info-uri=" + url("/me")), Stream.of(more))
			.toArray(String[]::new));
	}

	String[] settings(String type, String... more) {
		return Stream
			.concat(Stream.of("type=" + type, "client-id=" + CLIENT_ID, "client-secret=" + SECRET), Stream.of(more))
			.map((setting) -> "auth.providers." + this.name + "." + setting)
			.toArray(String[]::new);
	}

	public Answer signIn(Visitor visitor) {
		return comeBack(visitor.get("/auth/" + this.name + "/authorize"));
	}

	/** Follows a redirect to this server, and gives the answer to the callback. */
	public Answer comeBack(Answer left) {
		assertThat(left.location()).as(left.toString()).startsWith(this.server.url("/"));
		Answer there = left.visitor().get(left.location());
		assertThat(there.status()).as(there.toString()).isIn(200, 302);
		return (there.location() != null) ? left.visitor().get(there.location()) : there.submit();
	}

	Map<String, Object> metadata() {
		return new HashMap<>(Map.of("issuer", this.issuer, "authorization_endpoint", url("/authorize"),
				"token_endpoint", url("/token"), "userinfo_endpoint", url("/me"), "jwks_uri", url("/keys"),
				"token_endpoint_auth_methods_supported",
				this.authentication.stream().map("client_secret_"::concat).toList()));
	}

	Response authorize(Request request) {
		Map<String, String> query = request.query();
		if (!CLIENT_ID.equals(query.get("client_id")) || !this.acceptsAuthorization.test(query)) {
			return Response.json(400, "{'error':'invalid_request'}");
		}
		Map<String, String> answer = new HashMap<>(this.callbackExtras);
		answer.put("state", query.get("state"));
		if (this.namesItselfInCallback) {
			answer.put("iss", this.issuer);
		}
		if (query.get("response_type").equals("id_token")) {
			answer.put("id_token", idToken(query));
		}
		else {
			answer.put("code", "code-" + UUID.randomUUID());
			this.codes.put(answer.get("code"), query);
		}
		if (!"form_post".equals(query.get("response_mode"))) {
			return Response.redirect(Urls.withQuery(query.get("redirect_uri"), answer));
		}
		return Response.of(200, "text/html",
				answer.entrySet()
					.stream()
					.map((field) -> "<input name='%s' value='%s'>".formatted(field.getKey(),
							HtmlUtils.htmlEscape(field.getValue())))
					.collect(Collectors.joining("", "<form method='post' action='" + query.get("redirect_uri") + "'>",
							"</form>")));
	}

	Response token(Request request) {
		Map<String, String> form = request.form();
		String verifier = form.get("code_verifier");
		if (!request.method().equals("POST") || !isClient(request) || (this.pkce == Pkce.REFUSED && verifier != null)) {
			return Response.json(401, "{'error':'invalid_client'}");
		}
		Map<String, String> asked = this.codes.remove(form.getOrDefault("code", ""));
		if (asked == null || !"authorization_code".equals(form.get("grant_type"))
				|| !asked.get("redirect_uri").equals(form.get("redirect_uri"))
				|| (this.pkce == Pkce.REQUIRED && !proves(verifier, asked))) {
			return Response.json(400, "{'error':'invalid_grant'}");
		}
		Map<String, Object> reply = object("{'access_token':'access-1','token_type':'Bearer','expires_in':3600}");
		if (asked.getOrDefault("scope", "").matches(".*openid.*|name email")) {
			reply.put("id_token", idToken(asked));
		}
		return this.tokenReply.apply(reply);
	}

	Response profile(Request request) {
		return request.header("Authorization").equals("Bearer access-1") ? Response.json(200, this.profile)
				: Response.json(401, "{}");
	}

	private static boolean proves(String verifier, Map<String, String> asked) {
		return verifier != null && "S256".equals(asked.get("code_challenge_method"))
				&& CodeChallenge.compute(CodeChallengeMethod.S256, new CodeVerifier(verifier))
					.getValue()
					.equals(asked.get("code_challenge"));
	}

	private boolean isClient(Request request) {
		String header = request.header("Authorization");
		String posted = request.form().get("client_secret");
		if (header.isEmpty()) {
			return CLIENT_ID.equals(request.form().get("client_id"))
					&& ((posted == null) ? this.authentication.contains("none")
							: this.authentication.contains("post") && this.secret.test(posted));
		}
		String[] pair = new String(Base64.getDecoder().decode(header.substring("Basic ".length())),
				StandardCharsets.UTF_8)
			.split(":", 2);
		return this.authentication.contains("basic") && posted == null && pair[0].equals(CLIENT_ID)
				&& this.secret.test(URLDecoder.decode(pair[1], StandardCharsets.UTF_8));
	}

	private String idToken(Map<String, String> asked) {
		long now = this.clock.instant().getEpochSecond();
		Map<String, Object> claims = new HashMap<>(
				Map.of("iss", this.issuer, "aud", CLIENT_ID, "iat", now, "exp", now + 300));
		claims.put("nonce", asked.get("nonce"));
		claims.putAll(this.idToken);
		claims.values().removeIf(Objects::isNull);
		return this.signer.apply(claims);
	}

	static String sign(JWK key, JWSAlgorithm algorithm, Map<String, Object> claims) {
		JWSObject token = new JWSObject(new JWSHeader.Builder(algorithm).keyID(key.getKeyID()).build(),
				new Payload(claims));
		try {
			token.sign(new DefaultJWSSignerFactory().createJWSSigner(key, algorithm));
			return token.serialize();
		}
		catch (JOSEException ex) {
			throw new IllegalStateException(ex);
		}
	}

	static RSAKey newKey(String id) {
		try {
			return new RSAKeyGenerator(2048).keyID(id).generate();
		}
		catch (JOSEException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** Single quotes stand for double ones. */
	public static Map<String, Object> object(String json) {
		return Json.readObject(json.replace('\'', '"')).orElseThrow();
	}

	enum Pkce {

		REQUIRED, REFUSED

	}

}
