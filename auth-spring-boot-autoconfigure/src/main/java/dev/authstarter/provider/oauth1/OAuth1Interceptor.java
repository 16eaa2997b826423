package dev.authstarter.provider.oauth1;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Clock;
import java.util.Map;

import dev.authstarter.provider.oauth1.internal.OAuth1Signer;
import dev.authstarter.signin.ProviderTokens;

import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpRequest;
import org.springframework.http.MediaType;
import org.springframework.http.client.ClientHttpRequestExecution;
import org.springframework.http.client.ClientHttpRequestInterceptor;
import org.springframework.http.client.ClientHttpResponse;
import org.springframework.util.Assert;

/**
 * Add this to a {@code RestClient} to call an OAuth 1.0a API with the token and secret
 * from {@link ProviderTokens}:
 *
 * <pre>
 * RestClient.builder().requestInterceptor(OAuth1Interceptor.of(key, secret, token, tokenSecret))
 * </pre>
 *
 * It signs the method, the URL and a form-encoded body with HMAC-SHA1, so add it after
 * any interceptor that changes those. It signs every request, so use that client for one
 * API only.
 */
public final class OAuth1Interceptor implements ClientHttpRequestInterceptor {

	private final OAuth1Signer signer;

	private final Clock clock = Clock.systemUTC();

	private OAuth1Interceptor(OAuth1Signer signer) {
		this.signer = signer;
	}

	/** Signs as the application with these credentials, for the user with this token. */
	public static OAuth1Interceptor of(String consumerKey, String consumerSecret, String token, String tokenSecret) {
		Assert.hasText(consumerKey, "The consumer key must not be empty");
		Assert.hasText(consumerSecret, "The consumer secret must not be empty");
		Assert.hasText(token, "The token must not be empty");
		Assert.notNull(tokenSecret, "The token secret must not be null");
		return new OAuth1Interceptor(
				new OAuth1Signer(consumerKey.strip(), consumerSecret.strip()).withToken(token, tokenSecret));
	}

	@Override
	public ClientHttpResponse intercept(HttpRequest request, byte[] body, ClientHttpRequestExecution execution)
			throws IOException {
		boolean form = MediaType.APPLICATION_FORM_URLENCODED
			.equalsTypeAndSubtype(request.getHeaders().getContentType());
		request.getHeaders()
			.set(HttpHeaders.AUTHORIZATION, this.signer.header(request.getMethod().name(), request.getURI(),
					form ? new String(body, StandardCharsets.UTF_8) : "", Map.of(), this.clock));
		return execution.execute(request, body);
	}

}
