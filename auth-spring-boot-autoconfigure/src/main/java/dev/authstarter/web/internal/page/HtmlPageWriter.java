package dev.authstarter.web.internal.page;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Supplier;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Site;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.PageContext;
import dev.authstarter.web.PageCustomizer;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.util.function.SingletonSupplier;

/** Applies the {@link PageCustomizer} beans to a page and renders its template. */
public final class HtmlPageWriter {

	private final TemplateRenderer templates;

	private final Theme theme;

	private final Site site;

	private final Supplier<List<PageCustomizer>> customizers;

	public HtmlPageWriter(TemplateRenderer templates, Theme theme, Site site,
			Supplier<List<PageCustomizer>> customizers) {
		this.templates = templates;
		this.theme = theme;
		this.site = site;
		this.customizers = SingletonSupplier.of(customizers);
	}

	void write(Reply.View view, Map<String, Object> model, RouteRequest request) throws IOException {
		String nonce = Bytes.randomText(16);
		ContentSecurityPolicy policy = new ContentSecurityPolicy(nonce, this.theme);
		PageSections sections = new PageSections(policy);
		model.put("signInUrl", this.site.signInUrl());
		model.put("homeUrl", this.site.url("/"));
		PageContext page = new DefaultPageContext(view.name(), request.request(), request.locale(), model, sections,
				policy);
		this.customizers.get().forEach((customizer) -> customizer.customize(page));
		model.put("page", view.name());
		model.put("nonce", nonce);
		model.put("formId", Bytes.randomText(16));
		model.put("pageSections", sections);
		byte[] html = this.templates.render(view.name() + ".html", model, page.locale())
			.getBytes(StandardCharsets.UTF_8);
		HttpServletResponse response = request.response();
		response.setStatus(view.status());
		response.setHeader("Content-Security-Policy", policy.headerValue());
		response.setContentType("text/html;charset=UTF-8");
		response.setContentLength(html.length);
		response.getOutputStream().write(html);
	}

	private record DefaultPageContext(String name, HttpServletRequest request, Locale locale, Map<String, Object> model,
			PageSections sections, ContentSecurityPolicy policy) implements PageContext {

		@Override
		public Section addSection(Slot slot, String template) {
			return this.sections.add(slot, template);
		}

		@Override
		public void allow(Directive directive, String source) {
			this.policy.allow(directive, source);
		}

		/** Omits the model, which may hold tokens and recovery codes. */
		@Override
		public String toString() {
			return "PageContext[" + this.name + "]";
		}

	}

}
