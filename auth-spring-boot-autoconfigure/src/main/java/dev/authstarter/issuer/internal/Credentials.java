package dev.authstarter.issuer.internal;

import com.nimbusds.oauth2.sdk.ParseException;
import com.nimbusds.oauth2.sdk.auth.ClientSecretBasic;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

import org.springframework.http.HttpHeaders;
import org.springframework.util.StringUtils;

/** Who a caller says it is, by Basic header or by form (RFC 6749 §2.3.1). */
record Credentials(@Nullable String clientId, @Nullable String secret) {

	static Credentials of(HttpServletRequest request, OAuthParameters form) {
		String id = form.get("client_id").orElse(null);
		String secret = form.get("client_secret").orElse(null);
		String header = request.getHeader(HttpHeaders.AUTHORIZATION);
		if (!StringUtils.startsWithIgnoreCase(header, "Basic ")) {
			return new Credentials(id, secret);
		}
		ClientSecretBasic basic = basic(header);
		if (secret != null || (id != null && !id.equals(basic.getClientID().getValue()))) {
			throw OAuthException.invalidRequest("Name and authenticate the client in one way only");
		}
		String password = basic.getClientSecret().getValue();
		return new Credentials(basic.getClientID().getValue(), StringUtils.hasLength(password) ? password : null);
	}

	private static ClientSecretBasic basic(String header) {
		try {
			return ClientSecretBasic.parse(header);
		}
		catch (ParseException | IllegalArgumentException ex) {
			throw OAuthException.invalidClient("The Basic header is malformed");
		}
	}

	@Override
	public String toString() {
		return "Credentials[hidden]";
	}
}
