package dev.authstarter.provider.oauth1;

import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.github.scribejava.core.extractors.BaseStringExtractorImpl;
import com.github.scribejava.core.model.OAuthRequest;
import com.github.scribejava.core.model.Verb;
import com.github.scribejava.core.services.HMACSha1SignatureService;
import dev.authstarter.fixtures.MockHttpServer;
import dev.authstarter.fixtures.MockHttpServer.Request;
import dev.authstarter.fixtures.MockHttpServer.Response;
import dev.authstarter.internal.Urls;

/**
 * A mock of SmugMug. ScribeJava, an independent implementation, verifies every signature.
 */
public final class MockOAuth1Server {

	public static final String KEY = "consumer-1";

	public static final String SECRET = "c0nsumer s3cret+*~";

	public static final String TOKEN = "access+token/1";

	public static final String TOKEN_SECRET = "t0ken&s3cret=";

	public static final String REQUEST_SECRET = "r3quest/s3cret";

	public static final String VERIFIER = "v3rifier-1";

	static final String PROFILE = "/api/v2!authuser";

	final List<String> verified = new CopyOnWriteArrayList<>();

	private final Set<String> nonces = ConcurrentHashMap.newKeySet();

	private final Map<String, String> callbacks = new ConcurrentHashMap<>();

	private final MockHttpServer server;

	public MockOAuth1Server(MockHttpServer server) {
		this.server = server;
		reset();
	}

	void reset() {
		this.verified.clear();
		this.server.on("/getRequestToken", (request) -> signed(request, null, "", this::requestToken));
		this.server.on("/authorize", this::authorize);
		this.server.on("/getAccessToken",
				(request) -> signed(request, protocol(request).get("oauth_token"), REQUEST_SECRET, this::accessToken));
		this.server.on(PROFILE, this::profile);
	}

	public String[] settings(String name, String type, String... more) {
		return Stream.concat(
				Stream.of("type=" + type, "client-id=" + KEY, "client-secret=" + SECRET,
						"request-token-uri=" + this.server.url("/getRequestToken"),
						"authorization-uri=" + this.server.url("/authorize"),
						"token-uri=" + this.server.url("/getAccessToken"), "user-info-uri=" + this.server.url(PROFILE)),
				Stream.of(more))
			.map((setting) -> "auth.providers." + name + "." + setting)
			.toArray(String[]::new);
	}

	private Response requestToken(Map<String, String> protocol) {
		String token = "request-" + UUID.randomUUID();
		this.callbacks.put(token, protocol.get("oauth_callback"));
		return form(
				Map.of("oauth_token", token, "oauth_token_secret", REQUEST_SECRET, "oauth_callback_confirmed", "true"));
	}

	private Response authorize(Request request) {
		String token = request.query().get("oauth_token");
		return Response.redirect(
				Urls.withQuery(this.callbacks.get(token), Map.of("oauth_token", token, "oauth_verifier", VERIFIER)));
	}

	private Response accessToken(Map<String, String> protocol) {
		return (this.callbacks.remove(protocol.get("oauth_token")) != null
				&& VERIFIER.equals(protocol.get("oauth_verifier")))
						? form(Map.of("oauth_token", TOKEN, "oauth_token_secret", TOKEN_SECRET, "user_id", "7"))
						: problem("token_rejected");
	}

	Response profile(Request request) {
		return signed(request, TOKEN, TOKEN_SECRET,
				(protocol) -> request.header("Accept").contains("application/json")
						? Response.json(200,
								"{'Response':{'User':{'NickName':'ann','Name':'Ann Lee','Uri':'/api/v2/user/ann'}}}")
						: Response.of(200, "text/html", "<h1>API browser</h1>"));
	}

	private Response signed(Request request, String token, String tokenSecret,
			Function<Map<String, String>, Response> answer) {
		Map<String, String> protocol = protocol(request);
		String signature = protocol.remove("oauth_signature");
		OAuthRequest theirs = new OAuthRequest(Verb.valueOf(request.method()), request.url());
		protocol.forEach(theirs::addOAuthParameter);
		if (request.header("Content-Type").startsWith("application/x-www-form-urlencoded")) {
			request.form().forEach(theirs::addBodyParameter);
		}
		String expected = new HMACSha1SignatureService().getSignature(new BaseStringExtractorImpl().extract(theirs),
				SECRET, tokenSecret);
		if (!expected.equals(signature) || !KEY.equals(protocol.get("oauth_consumer_key"))
				|| !Objects.equals(token, protocol.get("oauth_token"))
				|| !"HMAC-SHA1".equals(protocol.get("oauth_signature_method"))) {
			return problem("signature_invalid");
		}
		if (!this.nonces.add(protocol.get("oauth_nonce"))) {
			return problem("nonce_used");
		}
		this.verified.add(request.path());
		return answer.apply(protocol);
	}

	private static Map<String, String> protocol(Request request) {
		Map<String, String> protocol = new HashMap<>();
		Pattern.compile("(\\w+)=\"([^\"]*)\"")
			.matcher(request.header("Authorization"))
			.results()
			.forEach((pair) -> protocol.put(pair.group(1), URLDecoder.decode(pair.group(2), StandardCharsets.UTF_8)));
		return protocol;
	}

	private static Response form(Map<String, String> fields) {
		return Response.of(200, "text/plain", Urls.query(fields));
	}

	private static Response problem(String problem) {
		return Response.of(401, "text/plain", "oauth_problem=" + problem);
	}

}
