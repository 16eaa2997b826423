package dev.authstarter.internal.remote;

import java.io.IOException;
import java.net.Authenticator;
import java.net.InetSocketAddress;
import java.net.MalformedURLException;
import java.net.PasswordAuthentication;
import java.net.Proxy;
import java.net.ProxySelector;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;

import org.springframework.http.HttpHeaders;

/**
 * The HTTP proxy through which the JVM sends a URL's requests. Its challenge (RFC 9110
 * §11.7) is answered here, since an {@code HttpClient} with an {@link Authenticator}
 * would also take over each server's 401, which is a reply that callers need.
 */
record OutboundProxy(InetSocketAddress address, URI target) {

	private static final int CHALLENGE = 407;

	/** The JDK drops Basic credentials from a CONNECT unless this is set to nothing. */
	private static final String DISABLED_SCHEMES = "jdk.http.auth.tunneling.disabledSchemes";

	private static final Pattern BASIC = Pattern.compile("(?i)(^|,)\\s*Basic(\\s|,|$)");

	/** Chooses as the JDK's client does: the selector's first, if it speaks HTTP. */
	static Optional<OutboundProxy> of(URI target) {
		return Optional.ofNullable(ProxySelector.getDefault())
			.flatMap((selector) -> selector.select(target).stream().findFirst())
			.filter((proxy) -> proxy.type() == Proxy.Type.HTTP)
			.map((proxy) -> new OutboundProxy((InetSocketAddress) proxy.address(), target));
	}

	/**
	 * A proxy passes on nothing that it answers with 407, so even a POST is sent again.
	 */
	HttpResponse<byte[]> send(HttpRequest request, OutboundConnectionPool outboundConnectionPool)
			throws IOException, InterruptedException {
		HttpResponse<byte[]> response = outboundConnectionPool.send(prepare(request));
		if (response.statusCode() == CHALLENGE) {
			response = outboundConnectionPool.send(authenticate(request, response));
		}
		if (response.statusCode() == CHALLENGE) {
			throw refusal();
		}
		return response;
	}

	/**
	 * Adds the credentials of the system properties without waiting for a challenge,
	 * since a proxy may reset the connection of a POST that it refuses.
	 */
	private HttpRequest prepare(HttpRequest request) {
		return fromSystemProperties().map((credentials) -> with(credentials, request)).orElse(request);
	}

	/**
	 * The request again, with the default authenticator's credentials.
	 * @throws IOException if there are no others that the proxy would take
	 */
	private HttpRequest authenticate(HttpRequest request, HttpResponse<?> challenge) throws IOException {
		if (challenge.headers().allValues(HttpHeaders.PROXY_AUTHENTICATE).stream().noneMatch(BASIC.asPredicate())) {
			throw failure("does not offer Basic authentication, and no other scheme is supported");
		}
		if (fromSystemProperties().isPresent()) {
			throw refusal();
		}
		String advice = "wants credentials. Set the system properties " + scheme() + ".proxyUser and " + scheme()
				+ ".proxyPassword";
		return with(fromAuthenticator().orElseThrow(() -> failure(advice)), request);
	}

	/** The JDK's client gives this header to the proxy alone. */
	private static HttpRequest with(PasswordAuthentication credentials, HttpRequest request) {
		String pair = credentials.getUserName() + ":" + new String(credentials.getPassword());
		return HttpRequest.newBuilder(request, (name, value) -> true)
			.setHeader(HttpHeaders.PROXY_AUTHORIZATION,
					"Basic " + Base64.getEncoder().encodeToString(pair.getBytes(StandardCharsets.UTF_8)))
			.build();
	}

	/** For a 407 to a request that had credentials. */
	private IOException refusal() {
		String disabled = System.getProperty(DISABLED_SCHEMES, "Basic");
		return failure((scheme().equals("https") && BASIC.matcher(disabled).find())
				? "wants credentials, which Java withholds for https URLs unless it is started with -D%s=\"\""
					.formatted(DISABLED_SCHEMES)
				: "refused the user name or password");
	}

	private Optional<PasswordAuthentication> fromSystemProperties() {
		return Optional.ofNullable(System.getProperty(scheme() + ".proxyUser"))
			.map((user) -> new PasswordAuthentication(user,
					System.getProperty(scheme() + ".proxyPassword", "").toCharArray()));
	}

	private Optional<PasswordAuthentication> fromAuthenticator() {
		try {
			return Optional.ofNullable(Authenticator.requestPasswordAuthentication(this.address.getHostString(), null,
					this.address.getPort(), "http", "", "Basic", this.target.toURL(),
					Authenticator.RequestorType.PROXY));
		}
		catch (MalformedURLException ex) {
			return Optional.empty();
		}
	}

	private String scheme() {
		return this.target.getScheme().toLowerCase(Locale.ROOT);
	}

	private IOException failure(String problem) {
		return new IOException("the proxy %s:%d answered 407: it %s".formatted(this.address.getHostString(),
				this.address.getPort(), problem));
	}

}
