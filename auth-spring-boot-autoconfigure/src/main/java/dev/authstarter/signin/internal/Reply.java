package dev.authstarter.signin.internal;

import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.authstarter.internal.Json;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.SignInResult;

import org.springframework.http.CacheControl;
import org.springframework.http.ContentDisposition;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.http.ResponseEntity;

/** The response of an auth route, which the web package writes. */
public sealed interface Reply extends Outcome {

	static View page(String name) {
		return new View(name, 200, Map.of());
	}

	/** The error page, or problem details for a caller that wants JSON. */
	static View error(String code) {
		return page("error").error(code);
	}

	static Entity json(Object body) {
		return new Entity(ResponseEntity.ok()
			.contentType(MediaType.APPLICATION_JSON)
			.body(Json.write(body).getBytes(StandardCharsets.UTF_8)));
	}

	/**
	 * A file of indented JSON. Its body is bytes, which the duplicate-submit guard never
	 * stores.
	 */
	static Entity download(String filename, Object json) {
		return new Entity(ResponseEntity.ok()
			.contentType(MediaType.APPLICATION_JSON)
			.header(HttpHeaders.CONTENT_DISPOSITION,
					ContentDisposition.attachment().filename(filename).build().toString())
			.cacheControl(CacheControl.noStore())
			.body(Json.MAPPER.writerWithDefaultPrettyPrinter().writeValueAsBytes(json)));
	}

	record Redirect(String url) implements Reply {

		@Override
		public String toString() {
			return "Redirect[hidden]";
		}

	}

	record Entity(ResponseEntity<?> response) implements Reply, SignInResult {
	}

	record View(String name, int status, Map<String, Object> model) implements Reply, Outcome.Page {

		@Override
		public View with(String variable, Object value) {
			Map<String, Object> copy = new LinkedHashMap<>(this.model);
			copy.put(variable, value);
			return new View(this.name, this.status, copy);
		}

		public View withDefault(String variable, Object value) {
			return this.model.containsKey(variable) ? this : with(variable, value);
		}

		@Override
		public View error(String code) {
			return new View(this.name, ErrorCodes.status(code), this.model).with("error", code);
		}

		/**
		 * Shows a refusal on this page, so that the visitor can try again from where they
		 * are.
		 * @throws ProviderRequiredException if that is the refusal, since no attempt on
		 * this page could succeed
		 */
		public View error(SignInException refusal) {
			if (refusal instanceof ProviderRequiredException) {
				throw refusal;
			}
			View view = error(refusal.code());
			if (refusal instanceof SignInRejectedException explained) {
				return view.with("reason", explained.reason());
			}
			return (refusal instanceof RateLimitException limit) ? view.with("retryAfter", limit.retryAfterSeconds())
					: view;
		}

		@Override
		public String toString() {
			return "View[" + this.name + "]";
		}

	}

}
