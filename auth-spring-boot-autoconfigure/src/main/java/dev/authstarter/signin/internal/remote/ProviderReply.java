package dev.authstarter.signin.internal.remote;

import java.nio.charset.StandardCharsets;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.authstarter.internal.Json;
import org.jspecify.annotations.Nullable;

import org.springframework.web.util.UriUtils;

/**
 * What a provider answered.
 *
 * @param source the endpoint, for the log
 */
public record ProviderReply(String source, int status, String body, @Nullable String location) {

	/** Where providers put the code and the text of an error. */
	private static final List<String> ERROR_FIELDS = List.of("error", "error_description", "error.message", "message",
			"Message", "oauth_problem");

	/**
	 * The JSON object of a successful answer.
	 * @param secrets what the request held, which an error's text may quote
	 */
	public Map<String, Object> json(Collection<String> secrets) {
		return successful(Json.readObject(this.body), secrets);
	}

	/** As {@link #json}, for a token reply, which may also be form-encoded. */
	public Map<String, Object> fields(Collection<String> secrets) {
		return successful(Json.readObject(this.body).or(this::form), secrets);
	}

	private Optional<Map<String, Object>> form() {
		if (!this.body.strip().matches("[\\w.-]+=[^\\r\\n<]*")) {
			return Optional.empty();
		}
		try {
			Map<String, Object> fields = new LinkedHashMap<>();
			URLUtils.parseParameters(this.body.strip()).forEach((name, values) -> fields.put(name, values.get(0)));
			return Optional.of(fields);
		}
		catch (IllegalArgumentException ex) {
			return Optional.empty();
		}
	}

	/** GitHub and Slack report errors with status 200. */
	private Map<String, Object> successful(Optional<Map<String, Object>> content, Collection<String> secrets) {
		if (content.isEmpty()) {
			throw ProviderHttp.failure("%s answered %d with no readable content".formatted(this.source, this.status));
		}
		Map<String, Object> fields = content.get();
		boolean error = fields.get("error") instanceof String code && !code.isEmpty();
		if (this.status / 100 == 2 && !error) {
			return fields;
		}
		String said = ERROR_FIELDS.stream()
			.flatMap((path) -> ClaimPaths.text(fields, path).stream())
			.collect(Collectors.joining(": "));
		for (String secret : secrets) {
			said = secret.isEmpty() ? said : said.replace(secret, "[hidden]")
				.replace(UriUtils.encode(secret, StandardCharsets.UTF_8), "[hidden]");
		}
		throw ProviderHttp.failure("%s answered %d %s".formatted(this.source, this.status, said).strip());
	}

	/** Whether the token has no right to this, as opposed to the provider failing. */
	public boolean refused() {
		return this.status == 401 || this.status == 403 || this.status == 404;
	}

	@Override
	public String toString() {
		return this.source + " answered " + this.status;
	}

}
