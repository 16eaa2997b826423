package dev.authstarter.web.internal.page;

import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;

import dev.authstarter.web.PageContext.Directive;

import org.springframework.util.Assert;

/** The {@code Content-Security-Policy} header of one page. */
final class ContentSecurityPolicy {

	/**
	 * Admits no whitespace, semicolon or comma, so a source cannot add another source,
	 * directive or policy (CSP Level 3 §2.3.1).
	 */
	private static final Pattern SOURCE = Pattern
		.compile("'self'|(https?|wss?)://(\\*\\.)?\\p{Alnum}[\\p{Alnum}.-]*(:\\d{1,5})?(/[\\w.~%@/-]*)?");

	private final Map<Directive, Set<String>> sources = new EnumMap<>(Directive.class);

	ContentSecurityPolicy(String nonce, Theme theme) {
		add(Directive.SCRIPT, "'nonce-" + nonce + "'");
		add(Directive.STYLE, "'self'", "'nonce-" + nonce + "'");
		add(Directive.FONT, "'self'");
		add(Directive.IMAGE, "'self'", "data:");
		theme.imageOrigins().forEach((origin) -> add(Directive.IMAGE, origin));
	}

	static void validate(String source) {
		Assert.isTrue(SOURCE.matcher(source).matches(),
				() -> "A Content Security Policy source must be 'self' or one URL with no query: " + source);
	}

	void allow(Directive directive, String source) {
		validate(source);
		add(directive, source);
	}

	private void add(Directive directive, String... values) {
		this.sources.computeIfAbsent(directive, (key) -> new LinkedHashSet<>()).addAll(List.of(values));
	}

	/**
	 * Omits {@code form-action}, because Chrome applies it to the redirects that follow a
	 * form, and those may end at an OAuth client.
	 */
	String headerValue() {
		StringJoiner header = new StringJoiner("; ", "default-src 'none'; ",
				"; base-uri 'none'; frame-ancestors 'none'");
		this.sources.forEach((directive, values) -> header.add(nameOf(directive) + " " + String.join(" ", values)));
		return header.toString();
	}

	private static String nameOf(Directive directive) {
		return (directive == Directive.IMAGE) ? "img-src" : directive.name().toLowerCase(Locale.ROOT) + "-src";
	}

}
