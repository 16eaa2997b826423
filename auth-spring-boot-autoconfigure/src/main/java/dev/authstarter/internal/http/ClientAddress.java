package dev.authstarter.internal.http;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.web.context.WebApplicationContext;
import org.springframework.web.context.support.WebApplicationContextUtils;

/** Determines the client's IPv4 address or IPv6 network, for rate limiting. */
public final class ClientAddress {

	private static final Pattern LITERAL = Pattern
		.compile("\\[?(\\p{XDigit}*:\\p{XDigit}*:[\\p{XDigit}:.]*)|(\\d{1,3}(?:\\.\\d{1,3}){3})");

	private static final String X_FORWARDED_FOR = "X-Forwarded-For";

	private static final String FORWARDED = "Forwarded";

	/** RFC 7239 §5.2. The value may be quoted, and have a port. */
	private static final Pattern FOR = Pattern.compile("(?i)(?:^|;)\\s*for=\"?([^;\"]*)");

	private ClientAddress() {
	}

	public static String of(HttpServletRequest request) {
		return network(trusted(request));
	}

	/** As {@link #of}, but a whole IPv6 address. Null if the proxy withheld it. */
	public static @Nullable String full(HttpServletRequest request) {
		Matcher literal = LITERAL.matcher(trusted(request));
		if (!literal.lookingAt()) {
			return null;
		}
		return (literal.group(2) != null) ? literal.group(2)
				: parseIpv6(literal.group(1)).map(InetAddress::getHostAddress).orElse(null);
	}

	private static String trusted(HttpServletRequest request) {
		HttpServletRequest original = Requests.original(request);
		String peer = original.getRemoteAddr();
		List<String> names = (original.getHeader(FORWARDED) != null && prefersForwarded(original))
				? List.of(FORWARDED, X_FORWARDED_FOR) : List.of(X_FORWARDED_FOR, FORWARDED);
		// ForwardedHeaderFilter hides the headers if the application trusts its proxy.
		return names.stream()
			.filter((name) -> request.getHeader(name) == null || !peer.equals(request.getRemoteAddr()))
			.flatMap((name) -> lastHop(original, name).stream())
			.findFirst()
			.orElse(peer);
	}

	/**
	 * Distinguishes clients as finely as possible, even behind an untrusted proxy. It
	 * includes the trusted address, so a client cannot pose as one in another network.
	 */
	public static String fingerprint(HttpServletRequest request) {
		HttpServletRequest original = Requests.original(request);
		return String.join(" ", of(request), original.getRemoteAddr(),
				lastHop(original, X_FORWARDED_FOR).map(ClientAddress::network).orElse(""),
				lastHop(original, FORWARDED).map(ClientAddress::network).orElse(""));
	}

	/** A proxy sets only one of the two headers. The client can forge the other. */
	private static boolean prefersForwarded(HttpServletRequest request) {
		WebApplicationContext context = WebApplicationContextUtils
			.getWebApplicationContext(request.getServletContext());
		return context != null
				&& context.getEnvironment().getProperty("server.request.header.forwarded.naming", "").contains("7239");
	}

	/**
	 * The proxy appended the last entry. Spring uses the first, which the client can
	 * forge.
	 */
	private static Optional<String> lastHop(HttpServletRequest request, String header) {
		List<String> lines = Collections.list(request.getHeaders(header));
		if (lines.isEmpty()) {
			return Optional.empty();
		}
		// Ignore quotes, or a client's unclosed quote would hide the proxy's entry.
		String line = lines.get(lines.size() - 1);
		String last = line.substring(line.lastIndexOf(',') + 1).strip();
		if (header.equals(X_FORWARDED_FOR)) {
			return Optional.of(last);
		}
		Matcher node = FOR.matcher(last);
		return node.find() ? Optional.of(node.group(1)) : Optional.empty();
	}

	/** The /48 of an IPv6 network, since one customer may own all of its /64 networks. */
	public static Optional<String> ipv6SitePrefix(String network) {
		return network.matches("\\p{XDigit}{16}") ? Optional.of(network.substring(0, 12)) : Optional.empty();
	}

	/** An IPv6 address is reduced to its /64, which belongs to one customer. */
	private static String network(String address) {
		Matcher literal = LITERAL.matcher(address);
		if (!literal.lookingAt()) {
			return "unknown";
		}
		if (literal.group(2) != null) {
			return literal.group(2);
		}
		return parseIpv6(literal.group(1))
			.map((parsed) -> (parsed instanceof Inet6Address) ? HexFormat.of().formatHex(parsed.getAddress(), 0, 8)
					: parsed.getHostAddress())
			.orElse("unknown");
	}

	private static Optional<InetAddress> parseIpv6(String literal) {
		try {
			// The brackets prevent a DNS lookup.
			return Optional.of(InetAddress.getByName("[" + literal + "]"));
		}
		catch (UnknownHostException ex) {
			return Optional.empty();
		}
	}

}
