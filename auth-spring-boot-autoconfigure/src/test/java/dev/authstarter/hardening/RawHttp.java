package dev.authstarter.hardening;

import java.io.ByteArrayInputStream;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.time.Duration;

import dev.authstarter.support.Answer;
import dev.authstarter.support.Visitor;

/** Requests to our own application that a {@link Visitor} does not make. */
final class RawHttp {

	private static final HttpClient HTTP = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

	static final String FORM = "application/x-www-form-urlencoded";

	private RawHttp() {
	}

	/** Posts with or without a Content-Length, and asks for JSON. */
	static Answer post(String url, String type, byte[] body, boolean chunked) {
		HttpRequest request = HttpRequest.newBuilder(URI.create(url))
			.timeout(Duration.ofSeconds(60))
			.header("Content-Type", type)
			.header("Accept", "application/json")
			.POST(chunked ? HttpRequest.BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(body))
					: HttpRequest.BodyPublishers.ofByteArray(body))
			.build();
		return new Answer(null, url, HTTP.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join());
	}

	static Answer post(String url, String form, boolean chunked) {
		return post(url, FORM, form.getBytes(StandardCharsets.UTF_8), chunked);
	}

}
