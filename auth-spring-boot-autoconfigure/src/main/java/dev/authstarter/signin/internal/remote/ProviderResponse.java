package dev.authstarter.signin.internal.remote;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.authstarter.internal.remote.OutboundResponse;
import dev.authstarter.signin.SignInException;

import org.springframework.http.HttpHeaders;
import org.springframework.web.util.UriUtils;

/** Parses a provider's response, including the errors of nonstandard providers. */
public record ProviderResponse(OutboundResponse raw) {

	private static final List<String> ERROR_FIELDS = List.of("error", "error_description", "error.message", "message",
			"Message", "oauth_problem", "oauth_problem_advice", "title", "reason", "detail", "errors[0].title",
			"errors[0].message", "errors[0].detail");

	/**
	 * The JSON object of a successful response.
	 * @param secrets values from the request, which are masked if an error quotes them
	 */
	public Map<String, Object> json(Collection<String> secrets) {
		return successful(this.raw.json(), secrets);
	}

	/** As {@link #json}, for a token response, which may also be form-encoded. */
	public Map<String, Object> fields(Collection<String> secrets) {
		return successful(content(), secrets);
	}

	/** The fields of any response, an error included. Empty if it cannot be parsed. */
	public Optional<Map<String, Object>> content() {
		return this.raw.json().or(this::form);
	}

	private Optional<Map<String, Object>> form() {
		String body = this.raw.body().strip();
		if (!body.matches("[\\w.-]+=[^\\r\\n<]*")) {
			return Optional.empty();
		}
		try {
			Map<String, Object> fields = new LinkedHashMap<>();
			URLUtils.parseParameters(body).forEach((name, values) -> fields.put(name, values.get(0)));
			return Optional.of(fields);
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	private Map<String, Object> successful(Optional<Map<String, Object>> content, Collection<String> secrets) {
		return content.filter((fields) -> this.raw.isSuccess() && !isError(fields)).orElseThrow(() -> failure(secrets));
	}

	public SignInException failure(Collection<String> secrets) {
		Optional<Map<String, Object>> content = content();
		Map<String, Object> fields = content.orElse(Map.of());
		// RFC 6750 §3 puts the error into a header.
		String description = Stream
			.concat(ERROR_FIELDS.stream().flatMap((path) -> ClaimPaths.text(fields, path).stream()),
					this.raw.header(HttpHeaders.WWW_AUTHENTICATE).stream())
			.collect(Collectors.joining(": "));
		for (String secret : secrets) {
			description = secret.isEmpty() ? description : description.replace(secret, "[hidden]")
				.replace(UriUtils.encode(secret, StandardCharsets.UTF_8), "[hidden]");
		}
		return ProviderHttp.failure(
				(this + (content.isPresent() ? " " : " with a body that could not be parsed ") + description).strip());
	}

	/** GitHub, Slack and X report errors with status 200. */
	private static boolean isError(Map<String, Object> fields) {
		return (fields.get("error") instanceof String code && !code.isEmpty())
				|| fields.keySet().equals(Set.of("error")) || fields.keySet().equals(Set.of("errors"));
	}

	/** Whether the token lacks permission, as opposed to a failure of the provider. */
	public boolean isAccessDenied() {
		int status = this.raw.status();
		return status == 401 || status == 404 || (status == 403 && !isRateLimit());
	}

	/** GitHub's primary limit has a header; a secondary one may have only a message. */
	private boolean isRateLimit() {
		return this.raw.header(HttpHeaders.RETRY_AFTER).isPresent()
				|| this.raw.header("X-RateLimit-Remaining").filter("0"::equals).isPresent()
				|| this.raw.body().toLowerCase(Locale.ROOT).contains("rate limit");
	}

	@Override
	public String toString() {
		return this.raw.toString();
	}

}
