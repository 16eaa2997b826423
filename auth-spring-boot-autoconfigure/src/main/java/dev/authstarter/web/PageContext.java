package dev.authstarter.web;

import java.util.Locale;
import java.util.Map;

import jakarta.servlet.http.HttpServletRequest;

/**
 * A page that is about to be rendered, as a {@link PageCustomizer} sees it:
 *
 * <pre class="code">
 * page.model().put("siteKey", siteKey);
 * page.addSection(Slot.MESSAGE_FORM, "captcha")
 *     .allow(Directive.SCRIPT, "https://captcha.example.com")
 *     .allow(Directive.FRAME, "https://captcha.example.com");
 * </pre>
 *
 * By default a page loads nothing from another origin but the theme's images, and runs
 * only scripts that have {@code th:attr="nonce=${nonce}"}. Only the starter implements
 * this interface.
 */
public interface PageContext {

	/** The name of the page's template, such as {@code chooser} or {@code password}. */
	String name();

	/** The request that the page answers. */
	HttpServletRequest request();

	/** The locale in which the page is rendered. */
	Locale locale();

	/**
	 * The template's variables, which may be changed. The starter sets {@code page},
	 * {@code nonce}, {@code formId}, {@code pageSections}, {@code theme},
	 * {@code durations}, {@code lang} and {@code dir} afterwards.
	 */
	Map<String, Object> model();

	/**
	 * Renders a template in a slot, after the sections that were added before. It sees
	 * the page's variables. Nothing is rendered if the page does not have the slot.
	 * @param template the name of a file in {@code templates/auth-starter/}, without
	 * {@code .html}
	 */
	Section addSection(Slot slot, String template);

	/**
	 * Adds a source to the page's Content Security Policy.
	 * @param source {@code 'self'}, or one {@code http(s)} or {@code ws(s)} URL with no
	 * query, whose host may begin with {@code *.}
	 * @throws IllegalArgumentException for any other source
	 */
	void allow(Directive directive, String source);

	/** A template that has been added to a slot. */
	interface Section {

		/**
		 * Like {@link PageContext#allow}, but applies only if the page renders this
		 * section.
		 */
		Section allow(Directive directive, String source);

	}

	/** Where a section is rendered. */
	enum Slot {

		/** At the end of {@code <head>}. */
		HEAD,

		/** In the page's main form, above its button. */
		FORM,

		/**
		 * In each form that sends a link or code, resends included. Such a form may also
		 * be the main form.
		 */
		MESSAGE_FORM,

		/** Below the page's own content, inside the card. */
		CONTENT,

		/** At the end of {@code <body>}. */
		BODY_END

	}

	/** A fetch directive of the Content Security Policy (CSP Level 3 §6.1). */
	enum Directive {

		/** {@code script-src}. */
		SCRIPT,

		/** {@code style-src}. */
		STYLE,

		/** {@code font-src}. */
		FONT,

		/** {@code img-src}. */
		IMAGE,

		/** {@code connect-src}. */
		CONNECT,

		/** {@code frame-src}. */
		FRAME

	}

}
