package dev.authstarter.client.internal;

import java.io.ByteArrayOutputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

import dev.authstarter.client.IssuerUnavailableException;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.LogText;
import dev.authstarter.internal.Urls;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.Assert;

/**
 * Calls the issuer, within a time and a size. Its routes lie at the same paths in this
 * starter and in OpenAuth, so nothing has to be discovered first.
 */
public final class IssuerHttp {

	private static final Duration TIMEOUT = Duration.ofSeconds(5);

	private static final int MAX_BYTES = 256 * 1024;

	private final HttpClient http = HttpClient.newBuilder()
		.version(HttpClient.Version.HTTP_1_1)
		.connectTimeout(TIMEOUT)
		.build();

	private final String issuer;

	public IssuerHttp(String issuer) {
		this.issuer = issuer;
	}

	Response get(String path) {
		return send(to(path).build());
	}

	Response post(String path, Map<String, String> form) {
		return send(to(path).header(HttpHeaders.CONTENT_TYPE, MediaType.APPLICATION_FORM_URLENCODED_VALUE)
			.POST(HttpRequest.BodyPublishers.ofString(Urls.query(form)))
			.build());
	}

	private HttpRequest.Builder to(String path) {
		return HttpRequest.newBuilder(URI.create(this.issuer + path))
			.header(HttpHeaders.ACCEPT, MediaType.APPLICATION_JSON_VALUE);
	}

	/**
	 * A request's own time-out ends with the headers, so the wait is bounded here
	 * instead.
	 */
	private Response send(HttpRequest request) {
		ByteArrayOutputStream body = new ByteArrayOutputStream();
		CompletableFuture<HttpResponse<Void>> call = this.http.sendAsync(request,
				HttpResponse.BodyHandlers.ofByteArrayConsumer((chunk) -> chunk.ifPresent((bytes) -> {
					Assert.state(body.size() + bytes.length <= MAX_BYTES, "The answer is too large");
					body.writeBytes(bytes);
				})));
		try {
			return new Response(request.uri(), call.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS).statusCode(),
					body.toString(StandardCharsets.UTF_8));
		}
		catch (ExecutionException | TimeoutException ex) {
			Throwable cause = Objects.requireNonNullElse(ex.getCause(), ex);
			throw new IssuerUnavailableException("%s gave no answer: %s".formatted(request.uri(), cause), cause);
		}
		catch (InterruptedException ex) {
			Thread.currentThread().interrupt();
			throw new IssuerUnavailableException("The call to " + request.uri() + " was interrupted", ex);
		}
		finally {
			call.cancel(true);
		}
	}

	record Response(URI url, int status, String body) {

		Map<String, Object> json() {
			return Json.readObject(this.body).orElse(Map.of());
		}

		String error() {
			return Objects.toString(json().get("error"), "");
		}

		IssuerUnavailableException unusable() {
			return new IssuerUnavailableException(
					this + ", which is no usable answer. If that lasts, check the settings under auth.client.", null);
		}

		@Override
		public String toString() {
			return "%s answered %d %s".formatted(this.url, this.status, LogText.of(error())).strip();
		}
	}

}
