package dev.authstarter.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

/**
 * The scheme, host and port of an http or https URL, compared as browsers compare them.
 */
public record Origin(String scheme, String host, int port) {

	private static final Pattern LOOPBACK = Pattern
		.compile("localhost|\\[?(::1|0:0:0:0:0:0:0:1)]?|127(\\.\\d{1,3}){3}");

	/** Empty for anything but an absolute http(s) URL without user information. */
	public static Optional<Origin> of(@Nullable String url) {
		try {
			return (url != null) ? of(new URI(url)) : Optional.empty();
		}
		catch (URISyntaxException ex) {
			return Optional.empty();
		}
	}

	public static Optional<Origin> of(URI uri) {
		String scheme = String.valueOf(uri.getScheme()).toLowerCase(Locale.ROOT);
		boolean web = scheme.equals("https") || scheme.equals("http");
		if (!web || uri.getHost() == null || uri.getRawUserInfo() != null) {
			return Optional.empty();
		}
		int port = (uri.getPort() != -1) ? uri.getPort() : defaultPort(scheme);
		return Optional.of(new Origin(scheme, uri.getHost().toLowerCase(Locale.ROOT), port));
	}

	/** Does not resolve the name, because its DNS record could change. */
	public static boolean isLoopback(String host) {
		return LOOPBACK.matcher(host.toLowerCase(Locale.ROOT)).matches();
	}

	private static int defaultPort(String scheme) {
		return scheme.equals("https") ? 443 : 80;
	}

	public boolean loopback() {
		return isLoopback(this.host);
	}

	public boolean secure() {
		return this.scheme.equals("https");
	}

	@Override
	public String toString() {
		return this.scheme + "://" + this.host + ((this.port != defaultPort(this.scheme)) ? ":" + this.port : "");
	}

}
