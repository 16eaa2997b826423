package dev.authstarter.web.internal.page;

import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;

import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.PageContext;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.util.Assert;
import org.springframework.util.LinkedMultiValueMap;
import org.springframework.util.MultiValueMap;

/**
 * Collects the sections and the Content Security Policy of one page.
 * {@code sections.html} reads it as {@code pageSections}.
 */
final class DefaultPageContext implements PageContext {

	/**
	 * Admits no whitespace, semicolon or comma, so a source cannot add another source,
	 * directive or policy (CSP Level 3 §2.3.1).
	 */
	private static final Pattern SOURCE = Pattern
		.compile("'self'|(https?|wss?)://(\\*\\.)?\\p{Alnum}[\\p{Alnum}.-]*(:\\d{1,5})?(/[\\w.~%@/-]*)?");

	private final Map<Directive, Set<String>> sources = new EnumMap<>(Directive.class);

	private final MultiValueMap<Slot, TemplateSection> sections = new LinkedMultiValueMap<>();

	private final String name;

	private final RouteRequest request;

	private final Map<String, Object> model;

	DefaultPageContext(String name, RouteRequest request, Map<String, Object> model, String nonce, Theme theme) {
		this.name = name;
		this.request = request;
		this.model = model;
		add(Directive.SCRIPT, "'nonce-" + nonce + "'");
		add(Directive.STYLE, "'self'", "'nonce-" + nonce + "'");
		add(Directive.FONT, "'self'");
		add(Directive.IMAGE, "'self'", "data:");
		theme.imageOrigins().forEach((origin) -> add(Directive.IMAGE, origin));
	}

	@Override
	public String name() {
		return this.name;
	}

	@Override
	public HttpServletRequest request() {
		return this.request.request();
	}

	@Override
	public Locale locale() {
		return this.request.locale();
	}

	@Override
	public Map<String, Object> model() {
		return this.model;
	}

	@Override
	public Section addSection(Slot slot, String template) {
		TemplateSection section = new TemplateSection(template, new ArrayList<>());
		this.sections.add(slot, section);
		return section;
	}

	@Override
	public void allow(Directive directive, String source) {
		add(directive, validate(source));
	}

	/** Returns the templates to render in a slot, and allows the sources they need. */
	public List<String> open(String slotName) {
		Slot slot = Slot.valueOf(slotName);
		List<TemplateSection> found = this.sections.getOrDefault(slot, List.of());
		if (slot == Slot.CONTENT) {
			// A page may place this slot itself, and then the layout must not repeat it.
			this.sections.remove(slot);
		}
		for (TemplateSection section : found) {
			section.sources().forEach((source) -> add(source.getKey(), source.getValue()));
		}
		return found.stream().map(TemplateSection::template).toList();
	}

	private void add(Directive directive, String... values) {
		this.sources.computeIfAbsent(directive, (key) -> new LinkedHashSet<>()).addAll(List.of(values));
	}

	/**
	 * Omits {@code form-action}, because Chrome applies it to the redirects that follow a
	 * form, and those may end at an OAuth client.
	 */
	String contentSecurityPolicy() {
		StringJoiner header = new StringJoiner("; ", "default-src 'none'; ",
				"; base-uri 'none'; frame-ancestors 'none'");
		this.sources.forEach((directive, values) -> header.add(nameOf(directive) + " " + String.join(" ", values)));
		return header.toString();
	}

	private static String nameOf(Directive directive) {
		return (directive == Directive.IMAGE) ? "img-src" : directive.name().toLowerCase(Locale.ROOT) + "-src";
	}

	private static String validate(String source) {
		Assert.isTrue(SOURCE.matcher(source).matches(),
				() -> "A Content Security Policy source must be 'self' or one URL with no query: " + source);
		return source;
	}

	private record TemplateSection(String template, List<Map.Entry<Directive, String>> sources) implements Section {

		@Override
		public Section allow(Directive directive, String source) {
			this.sources.add(Map.entry(directive, validate(source)));
			return this;
		}

	}

}
