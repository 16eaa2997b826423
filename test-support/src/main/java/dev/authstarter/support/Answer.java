package dev.authstarter.support;

import java.net.URI;
import java.net.URLDecoder;
import java.net.http.HttpResponse;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;

import org.jsoup.Jsoup;
import org.jsoup.nodes.Document;
import org.jsoup.nodes.Element;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;

import org.springframework.web.util.UriComponentsBuilder;

/** A response, with what a visitor can do next. */
public record Answer(Visitor visitor, String url, HttpResponse<String> response) {

	private static final int MAX_REDIRECTS = 12;

	public int status() {
		return this.response.statusCode();
	}

	public String body() {
		return this.response.body();
	}

	/** Null if it is missing. */
	public String header(String name) {
		return this.response.headers().firstValue(name).orElse(null);
	}

	public String location() {
		return header("Location");
	}

	public List<String> setCookies() {
		return this.response.headers().allValues("Set-Cookie");
	}

	public JsonNode json() {
		return JsonMapper.shared().readTree(body());
	}

	public Document html() {
		return Jsoup.parse(body(), this.url);
	}

	/** The error code on a page or in problem details; empty if there is none. */
	public String error() {
		return body().startsWith("{") ? json().path("error").asString("")
				: html().select("[data-error]").attr("data-error");
	}

	/** The decoded query of a URL. */
	public static Map<String, String> query(String url) {
		Map<String, String> query = new LinkedHashMap<>();
		UriComponentsBuilder.fromUriString(url)
			.build()
			.getQueryParams()
			.forEach((name, values) -> query.put(name,
					URLDecoder.decode(Objects.toString(values.get(0), ""), StandardCharsets.UTF_8)));
		return query;
	}

	public Answer follow() {
		Answer answer = this;
		for (int hops = 0; answer.location() != null && answer.status() / 100 == 3; hops++) {
			if (hops == MAX_REDIRECTS) {
				throw new AssertionError("A redirect loop at " + answer.url);
			}
			answer = this.visitor.get(answer.location().startsWith("/")
					? URI.create(answer.url).resolve(answer.location()).toString() : answer.location());
		}
		return answer;
	}

	/** Follows the link that a CSS selector finds. */
	public Answer click(String selector) {
		return this.visitor.get(html().expectFirst(selector).absUrl("href"));
	}

	/**
	 * Posts the page's first form, with its own values under the given names and values.
	 */
	public Answer submit(String... fields) {
		Element form = html().selectFirst("form");
		if (form == null) {
			throw new AssertionError("No form in " + this);
		}
		Map<String, String> values = new LinkedHashMap<>();
		form.select("input[name]").forEach((input) -> values.put(input.attr("name"), input.val()));
		for (int i = 0; i < fields.length; i += 2) {
			values.put(fields[i], fields[i + 1]);
		}
		return this.visitor.post(form.absUrl("action"),
				values.entrySet()
					.stream()
					.flatMap((field) -> Stream.of(field.getKey(), field.getValue()))
					.toArray(String[]::new));
	}

	@Override
	public String toString() {
		return status() + " from " + this.url + ": " + ((location() != null) ? location() : html().text());
	}

}
