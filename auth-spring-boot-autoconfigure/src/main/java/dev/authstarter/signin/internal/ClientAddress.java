package dev.authstarter.signin.internal;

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

/** The network that a request is counted under. */
final class ClientAddress {

	private static final Pattern LITERAL = Pattern
		.compile("\\[?(\\p{XDigit}*:\\p{XDigit}*:[\\p{XDigit}:.]*)|(\\d{1,3}(?:\\.\\d{1,3}){3})");

	private ClientAddress() {
	}

	static String of(HttpServletRequest request) {
		HttpServletRequest original = Requests.original(request);
		String peer = original.getRemoteAddr();
		// Spring's forwarded-header filter believes the first entry, which the client
		// wrote.
		// The last is the one that the proxy added.
		boolean proxied = request.getHeader("X-Forwarded-For") == null || !peer.equals(request.getRemoteAddr());
		List<String> forwarded = Collections.list(original.getHeaders("X-Forwarded-For"));
		if (!proxied || forwarded.isEmpty()) {
			return network(peer);
		}
		String last = forwarded.get(forwarded.size() - 1);
		return network(last.substring(last.lastIndexOf(',') + 1).strip());
	}

	/** The /48 of an IPv6 network. Its owner has 65,536 networks to choose from. */
	static Optional<String> blockOf(String network) {
		return network.matches("\\p{XDigit}{16}") ? Optional.of(network.substring(0, 12)) : Optional.empty();
	}

	/** One IPv6 customer has a whole /64. */
	private static String network(String address) {
		Matcher literal = LITERAL.matcher(address);
		if (!literal.lookingAt()) {
			return "unknown";
		}
		if (literal.group(2) != null) {
			return literal.group(2);
		}
		try {
			// In brackets it is never looked up as a name.
			InetAddress parsed = InetAddress.getByName("[" + literal.group(1) + "]");
			return (parsed instanceof Inet6Address) ? HexFormat.of().formatHex(parsed.getAddress(), 0, 8)
					: parsed.getHostAddress();
		}
		catch (UnknownHostException ex) {
			return "unknown";
		}
	}

}
