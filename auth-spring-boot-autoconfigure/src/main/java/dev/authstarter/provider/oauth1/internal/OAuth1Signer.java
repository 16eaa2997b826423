package dev.authstarter.provider.oauth1.internal;

import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.time.Clock;
import java.util.Base64;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Origin;

import org.springframework.web.util.UriUtils;

/** Makes the Authorization header of RFC 5849 §3.5.1, with HMAC-SHA1. */
public final class OAuth1Signer {

	private final Map<String, String> credentials;

	private final String consumerSecret;

	private final String tokenSecret;

	public OAuth1Signer(String consumerKey, String consumerSecret) {
		this(Map.of("oauth_consumer_key", consumerKey), consumerSecret, "");
	}

	private OAuth1Signer(Map<String, String> credentials, String consumerSecret, String tokenSecret) {
		this.credentials = credentials;
		this.consumerSecret = consumerSecret;
		this.tokenSecret = tokenSecret;
	}

	public OAuth1Signer withToken(String token, String secret) {
		Map<String, String> both = new HashMap<>(this.credentials);
		both.put("oauth_token", token);
		return new OAuth1Signer(both, this.consumerSecret, secret);
	}

	/**
	 * Signs one request, with a new nonce.
	 * @param form the body if it is form-encoded, else empty
	 * @param extra further protocol parameters, such as {@code oauth_callback}
	 */
	public String header(String method, URI uri, String form, Map<String, String> extra, Clock clock) {
		Map<String, String> protocol = new HashMap<>(extra);
		protocol.put("oauth_timestamp", Long.toString(clock.instant().getEpochSecond()));
		// Some servers take only letters and digits, and at most 30 of them.
		protocol.put("oauth_nonce", HexFormat.of().formatHex(Bytes.random(15)));
		protocol.put("oauth_version", "1.0");
		return header(method, uri, form, protocol);
	}

	String header(String method, URI uri, String form, Map<String, String> given) {
		Map<String, String> protocol = new TreeMap<>(given);
		protocol.putAll(this.credentials);
		protocol.put("oauth_signature_method", "HMAC-SHA1");
		protocol.put("oauth_signature",
				sign(method + "&" + encode(baseUri(uri)) + "&" + encode(parameters(uri, form, protocol))));
		return protocol.entrySet()
			.stream()
			.map((entry) -> entry.getKey() + "=\"" + encode(entry.getValue()) + "\"")
			.collect(Collectors.joining(", ", "OAuth ", ""));
	}

	/** RFC 5849 §3.4.1.2. */
	private static String baseUri(URI uri) {
		Origin origin = Origin.of(uri)
			.orElseThrow(() -> new IllegalArgumentException("Only an absolute http or https URL can be signed"));
		String path = URI.create(uri.toASCIIString()).getRawPath();
		return origin + (path.isEmpty() ? "/" : path);
	}

	/** RFC 5849 §3.4.1.3: encoded first, then sorted by name and value. */
	private static String parameters(URI uri, String form, Map<String, String> protocol) {
		Stream<Map.Entry<String, String>> request = Stream.of(Objects.toString(uri.getRawQuery(), ""), form)
			.flatMap((text) -> URLUtils.parseParameters(text).entrySet().stream())
			.flatMap((entry) -> entry.getValue().stream().map((value) -> Map.entry(entry.getKey(), value)));
		return Stream.concat(request, protocol.entrySet().stream())
			.map((entry) -> Map.entry(encode(entry.getKey()), encode(entry.getValue())))
			.sorted(Map.Entry.<String, String>comparingByKey().thenComparing(Map.Entry.comparingByValue()))
			.map((entry) -> entry.getKey() + "=" + entry.getValue())
			.collect(Collectors.joining("&"));
	}

	/** RFC 5849 §3.4.2. */
	private String sign(String baseString) {
		String key = encode(this.consumerSecret) + "&" + encode(this.tokenSecret);
		try {
			Mac mac = Mac.getInstance("HmacSHA1");
			mac.init(new SecretKeySpec(key.getBytes(StandardCharsets.UTF_8), "HmacSHA1"));
			return Base64.getEncoder().encodeToString(mac.doFinal(baseString.getBytes(StandardCharsets.UTF_8)));
		}
		catch (GeneralSecurityException ex) {
			throw new IllegalStateException(ex);
		}
	}

	/** RFC 5849 §3.6: encodes everything but the unreserved characters. */
	private static String encode(String text) {
		return UriUtils.encode(text, StandardCharsets.UTF_8);
	}

}
