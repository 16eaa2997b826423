package dev.authstarter.sample.demo;

import java.io.IOException;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.crypto.RSASSASigner;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import com.nimbusds.jose.util.JSONObjectUtils;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import com.nimbusds.oauth2.sdk.util.MultivaluedMapUtils;
import com.nimbusds.oauth2.sdk.util.URLUtils;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;

import org.springframework.web.util.HtmlUtils;

/** Just enough of OpenID Connect's code flow for a sign-in. It checks no secret. */
final class DemoProvider implements HttpHandler {

	private static final String PAGE = """
			<!DOCTYPE html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width">
			<title>%1$s</title><style>
			body { font: 1rem/1.5 system-ui; max-width: 24rem; margin: 12vh auto; padding: 0 1rem; background: #fdf6e3; color: #222 }
			a { display: block; margin: .6rem 0; padding: .7rem 1rem; border: 1px solid #857c62; border-radius: 8px; color: inherit; text-decoration: none }
			a:hover { background: #fff }</style>
			<main><h1>%1$s</h1><p>A pretend provider on this machine. Choose who you are.</p>%2$s</main>
			""";

	private final RSAKey key = new RSAKeyGenerator(2048).keyIDFromThumbprint(true).generate();

	private final Map<String, JWTClaimsSet> codes = new ConcurrentHashMap<>();

	private final String issuer;

	private final String title;

	private final List<Persona> personas;

	private final Clock clock;

	DemoProvider(String issuer, String title, List<Persona> personas, Clock clock) throws JOSEException {
		this.issuer = issuer;
		this.title = title;
		this.personas = personas;
		this.clock = clock;
	}

	@Override
	public void handle(HttpExchange exchange) throws IOException {
		try (exchange) {
			String body = new String(exchange.getRequestBody().readNBytes(4096), StandardCharsets.UTF_8);
			Map<String, String> fields = MultivaluedMapUtils.toSingleValuedMap(
					URLUtils.parseParameters(body.isEmpty() ? exchange.getRequestURI().getRawQuery() : body));
			switch (exchange.getRequestURI().getPath().substring(exchange.getHttpContext().getPath().length())) {
				case ".well-known/openid-configuration" -> json(exchange, metadata());
				case "jwks" -> json(exchange, new JWKSet(this.key).toJSONObject());
				case "authorize" -> authorize(exchange, fields);
				case "token" -> token(exchange, fields);
				default -> exchange.sendResponseHeaders(404, -1);
			}
		}
		catch (JOSEException ex) {
			throw new IOException(ex);
		}
	}

	private Map<String, Object> metadata() {
		return Map.of("issuer", this.issuer, "authorization_endpoint", this.issuer + "/authorize", "token_endpoint",
				this.issuer + "/token", "jwks_uri", this.issuer + "/jwks", "response_types_supported", List.of("code"),
				"subject_types_supported", List.of("public"), "id_token_signing_alg_values_supported",
				List.of("RS256"));
	}

	private void authorize(HttpExchange exchange, Map<String, String> fields) throws IOException {
		String callback = fields.getOrDefault("redirect_uri", "");
		if (!callback.matches("http://localhost:\\d+/auth/[\\w-]+/callback")) {
			exchange.sendResponseHeaders(400, -1);
			return;
		}
		String back = callback + "?state="
				+ URLEncoder.encode(fields.getOrDefault("state", ""), StandardCharsets.UTF_8);
		Optional<Persona> chosen = this.personas.stream()
			.filter((persona) -> persona.id().equals(fields.get("persona")))
			.findFirst();
		if (chosen.isEmpty()) {
			send(exchange, "text/html", PAGE.formatted(this.title,
					choices(exchange.getRequestURI().getRawQuery()) + link(back + "&error=access_denied", "Cancel")));
			return;
		}
		String code = UUID.randomUUID().toString();
		this.codes.put(code, claims(chosen.get(), fields));
		exchange.getResponseHeaders().set("Location", back + "&code=" + code);
		exchange.sendResponseHeaders(302, -1);
	}

	private String choices(String query) {
		return this.personas.stream()
			.map((persona) -> link("?" + query + "&persona=" + persona.id(),
					"<b>%s</b><br>%s (%s)".formatted(persona.name(), persona.email(),
							persona.verified() ? "verified" : "not verified")))
			.collect(Collectors.joining());
	}

	private static String link(String url, String html) {
		return "<a href=\"%s\">%s</a>".formatted(HtmlUtils.htmlEscape(url), html);
	}

	private JWTClaimsSet claims(Persona persona, Map<String, String> request) {
		long now = this.clock.instant().getEpochSecond();
		return new JWTClaimsSet.Builder().issuer(this.issuer)
			.subject(persona.id())
			.audience(request.get("client_id"))
			.claim("iat", now)
			.claim("auth_time", now)
			.claim("exp", now + 300)
			.claim("nonce", request.get("nonce"))
			.claim("name", persona.name())
			.claim("email", persona.email())
			.claim("email_verified", persona.verified())
			.build();
	}

	private void token(HttpExchange exchange, Map<String, String> fields) throws IOException, JOSEException {
		JWTClaimsSet claims = this.codes.remove(fields.getOrDefault("code", ""));
		if (claims == null) {
			exchange.sendResponseHeaders(400, -1);
			return;
		}
		SignedJWT idToken = new SignedJWT(new JWSHeader.Builder(JWSAlgorithm.RS256).keyID(this.key.getKeyID()).build(),
				claims);
		idToken.sign(new RSASSASigner(this.key));
		json(exchange, Map.of("access_token", "unused", "token_type", "Bearer", "id_token", idToken.serialize()));
	}

	private static void json(HttpExchange exchange, Map<String, Object> body) throws IOException {
		send(exchange, "application/json", JSONObjectUtils.toJSONString(body));
	}

	private static void send(HttpExchange exchange, String type, String text) throws IOException {
		byte[] body = text.getBytes(StandardCharsets.UTF_8);
		exchange.getResponseHeaders().set("Content-Type", type);
		exchange.sendResponseHeaders(200, body.length);
		exchange.getResponseBody().write(body);
	}

}
