package dev.authstarter.issuer.internal;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Urls;

/** Parses and compares redirect URIs. */
public final class RedirectUris {

	/** A browser executes these URIs, or reads them from the user's machine. */
	private static final Set<String> FORBIDDEN_SCHEMES = Set.of("javascript", "vbscript", "data", "blob", "file",
			"about");

	/**
	 * If a redirect URI had one of these, the client could mistake it for the issuer's
	 * response.
	 */
	private static final Set<String> RESPONSE_PARAMETERS = Set.of("code", "state", "iss", "error");

	private static final int MAX_LENGTH = 1000;

	private RedirectUris() {
	}

	/** Empty unless it is a valid redirection endpoint (RFC 6749 §3.1.2). */
	public static Optional<URI> parse(String text) {
		try {
			URI uri = new URI(text);
			String scheme = Objects.toString(uri.getScheme(), "").toLowerCase(Locale.ROOT);
			boolean web = scheme.equals("http") || scheme.equals("https");
			boolean usable = uri.isAbsolute() && !uri.isOpaque() && text.length() <= MAX_LENGTH && Urls.isAscii(text)
					&& uri.getRawFragment() == null && uri.getRawUserInfo() == null
					&& !FORBIDDEN_SCHEMES.contains(scheme) && (!web || Origin.of(uri).isPresent())
					&& Collections.disjoint(RESPONSE_PARAMETERS, URLUtils.parseParameters(uri.getRawQuery()).keySet());
			return usable ? Optional.of(uri) : Optional.empty();
		}
		catch (URISyntaxException ex) {
			return Optional.empty();
		}
	}

	/**
	 * An exact match, except that a native app may use any port on loopback (RFC 8252
	 * §7.3).
	 */
	public static boolean matches(String listed, URI requested) {
		return listed.equals(requested.toString()) || (Origin.of(requested).filter(Origin::loopback).isPresent()
				&& parse(listed).map(RedirectUris::withoutPort).filter(withoutPort(requested)::equals).isPresent());
	}

	/**
	 * An empty path equals "/" (RFC 3986 §6.2.3), and URL libraries normalize it to that.
	 */
	private static List<String> withoutPort(URI uri) {
		return Stream
			.of(uri.getScheme(), uri.getHost(), uri.getRawPath().isEmpty() ? "/" : uri.getRawPath(), uri.getRawQuery())
			.map((part) -> Objects.toString(part, ""))
			.toList();
	}

}
