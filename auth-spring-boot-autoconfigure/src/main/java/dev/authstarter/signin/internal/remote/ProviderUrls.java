package dev.authstarter.signin.internal.remote;

import java.util.Optional;

import dev.authstarter.internal.Origin;

import org.springframework.util.StringUtils;

/** Normalizes configured provider URLs. */
public final class ProviderUrls {

	public static final String DISCOVERY_PATH = "/.well-known/openid-configuration";

	private ProviderUrls() {
	}

	/**
	 * An http(s) URL without a fragment. The scheme defaults to https, except on
	 * loopback.
	 */
	public static Optional<String> endpoint(String text) {
		String url = text.strip();
		if (!url.contains("://") && !url.matches("(?i)https?[:/].*")) {
			url = Origin.of("https://" + url)
				.filter((origin) -> !origin.loopback() && origin.host().contains("."))
				.isPresent() ? "https://" + url : url;
		}
		return (Origin.of(url).isPresent() && !url.contains("#")) ? Optional.of(url) : Optional.empty();
	}

	/**
	 * An issuer or base URL, without a trailing slash. Its discovery URL is accepted too.
	 */
	public static Optional<String> base(String text) {
		return endpoint(text).filter((url) -> !url.contains("?"))
			.map(ProviderUrls::withoutTrailingSlash)
			.map((url) -> url.endsWith(DISCOVERY_PATH) ? url.substring(0, url.length() - DISCOVERY_PATH.length())
					: url);
	}

	public static String withoutTrailingSlash(String url) {
		return StringUtils.trimTrailingCharacter(url, '/');
	}

}
