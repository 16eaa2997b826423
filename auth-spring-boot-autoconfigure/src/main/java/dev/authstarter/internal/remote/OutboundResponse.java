package dev.authstarter.internal.remote;

import java.net.http.HttpHeaders;
import java.util.Map;
import java.util.Optional;

import dev.authstarter.internal.Json;

/**
 * What a server answered, with any status.
 *
 * @param source the endpoint, for the log
 */
public record OutboundResponse(String source, int status, HttpHeaders headers, String body) {

	public boolean isSuccess() {
		return this.status / 100 == 2;
	}

	public Optional<String> header(String name) {
		return this.headers.firstValue(name);
	}

	/** The target, if this is a redirect. */
	public Optional<String> location() {
		return header("Location").filter((any) -> this.status / 100 == 3);
	}

	/** The body if it is a JSON object, whatever type it was sent as. */
	public Optional<Map<String, Object>> json() {
		return Json.readObject(this.body);
	}

	@Override
	public String toString() {
		return this.source + " answered " + this.status;
	}

}
