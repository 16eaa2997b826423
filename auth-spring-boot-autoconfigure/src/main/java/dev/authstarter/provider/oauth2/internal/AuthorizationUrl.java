package dev.authstarter.provider.oauth2.internal;

import java.util.Map;

import dev.authstarter.internal.Urls;
import org.jspecify.annotations.Nullable;

import org.springframework.web.util.UriComponentsBuilder;

/**
 * An authorization endpoint. Its query must be retained, but no parameter may be sent
 * twice (RFC 6749 §3.1).
 */
public record AuthorizationUrl(String url) {

	public boolean has(String parameter) {
		return UriComponentsBuilder.fromUriString(this.url).build().getQueryParams().containsKey(parameter);
	}

	@Nullable String value(String parameter) {
		return UriComponentsBuilder.fromUriString(this.url).build().getQueryParams().getFirst(parameter);
	}

	public String with(Map<String, String> parameters) {
		UriComponentsBuilder rest = UriComponentsBuilder.fromUriString(this.url);
		parameters.keySet().forEach(rest::replaceQueryParam);
		return Urls.withQuery(rest.build().toUriString(), parameters);
	}

}
