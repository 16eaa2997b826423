package dev.authstarter.web.internal.page;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/**
 * Shows a page: by its template, by the application's own front end, or as JSON for a
 * script.
 */
public final class PageRenderer {

	/** The pages that {@code auth.ui.pages} can replace. */
	public static final Set<String> REPLACEABLE = Set.of("chooser", "link", "link-sent", "link-confirm", "code",
			"code-verify", "password", "register", "register-verify", "change", "change-verify", "change-update",
			"logout", "error", "factor", "account", "confirm-email", "reauthenticate");

	/** What a front end is told, and the name under which it is. */
	private static final Map<String, String> SHARED = Map.ofEntries(same("provider"), same("flow"), same("error"),
			same("claims"), same("resend"), same("providers"), same("token"), Map.entry("retryAfter", "retry_after"),
			Map.entry("redirectTo", RedirectTargets.PARAMETER), same("retry"), same("purpose"),
			Map.entry("accountName", "account"), Map.entry("why", "reason"), Map.entry("cancelUrl", "cancel"),
			Map.entry("switchUrl", "switch"));

	/** What a script is told too, but which has no place in a URL. */
	private static final List<String> FOR_SCRIPTS = List.of("methods", "uri", "secret", "recoveryCodes", "passkeys",
			"request", "allowed");

	/** The field beside which an error stands. */
	private static final Map<String, String> ERROR_FIELDS = Map.of("invalid_claim", "address", "invalid_email",
			"address", "invalid_code", "code", "invalid_password", "password", "validation_error", "password",
			"password_mismatch", "repeat");

	private final TemplateRenderer templateRenderer;

	private final PageMessages pageMessages;

	private final Theme theme;

	private final Site site;

	private final Map<String, String> replacements;

	private final boolean inbox;

	private final Map<String, Object> everywhere = new ConcurrentHashMap<>();

	public PageRenderer(TemplateRenderer templateRenderer, PageMessages pageMessages, Theme theme, Site site,
			Map<String, String> replacements, boolean inbox) {
		this.templateRenderer = templateRenderer;
		this.pageMessages = pageMessages;
		this.theme = theme;
		this.site = site;
		this.replacements = replacements;
		this.inbox = inbox;
	}

	private static Map.Entry<String, String> same(String name) {
		return Map.entry(name, name);
	}

	/** Gives every template a variable. */
	public void share(String variable, Object value) {
		this.everywhere.put(variable, value);
	}

	public String text(String code, Locale locale, Object... arguments) {
		return this.pageMessages.getMessage(code, arguments, locale);
	}

	PageMessages texts() {
		return this.pageMessages;
	}

	/** What the application is called in an authenticator. */
	public String siteName() {
		return Objects.requireNonNullElse(this.theme.title(), this.site.origin().host());
	}

	public void write(Reply.View view, RouteRequest routeRequest) throws IOException {
		HttpServletResponse response = routeRequest.response();
		Map<String, Object> model = new HashMap<>(view.model());
		if (model.get("retryAfter") instanceof Number seconds) {
			response.setHeader(HttpHeaders.RETRY_AFTER, seconds.toString());
			model.put("errorArguments", List.of(DurationFormatter.roundUp(seconds.longValue(), 60)));
		}
		if (model.get("error") instanceof String code) {
			model.put("errorText", errorText(code, model, routeRequest.locale()));
			Optional.ofNullable(ERROR_FIELDS.get(code)).ifPresent((field) -> model.put("errorField", field));
		}
		if (this.pageMessages.languages().isConfigured()) {
			response.setHeader(HttpHeaders.CONTENT_LANGUAGE,
					this.pageMessages.languageFor(routeRequest.locale()).toLanguageTag());
			response.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT_LANGUAGE);
		}
		if (Requests.wantsJson(routeRequest.request())) {
			writeJson(view, model, response);
			return;
		}
		Optional<String> replacement = Optional.ofNullable(this.replacements.get(view.name()))
			// A front end that draws the buttons of a sign-in draws these too.
			.or(() -> Optional
				.ofNullable(view.name().equals("reauthenticate") ? this.replacements.get("chooser") : null))
			.filter((page) -> !ErrorCodes.BASE_URL_UNSET.equals(model.get("error")))
			.map((page) -> replacementUrl(page, model))
			.filter((url) -> ResponseHeaders.hasRoomForLocation(url, response));
		if (replacement.isPresent()) {
			response.setStatus(HttpServletResponse.SC_SEE_OTHER);
			response.setHeader(HttpHeaders.LOCATION, replacement.get());
		}
		else {
			writeHtml(view, model, routeRequest);
		}
	}

	private String replacementUrl(String page, Map<String, Object> model) {
		Map<String, String> query = new TreeMap<>();
		shared(model)
			.forEach((name, value) -> query.put(name, (value instanceof String text) ? text : Json.write(value)));
		return Urls.withQuery(page.startsWith("/") ? this.site.url(page) : page, query);
	}

	private String errorText(String code, Map<String, Object> model, Locale locale) {
		if (model.get("reason") instanceof String reason && !reason.isBlank()) {
			return this.pageMessages.find(reason, locale).orElse(reason);
		}
		Object[] arguments = (model.get("errorArguments") instanceof List<?> list) ? list.toArray() : new Object[0];
		return longWait(code, model, locale)
			.or(() -> this.pageMessages.find("auth.error." + code + "." + model.get("field"), locale, arguments))
			.or(() -> this.pageMessages.find("auth.error." + code, locale, arguments))
			.orElseGet(() -> this.pageMessages.getMessage("auth.error.other", null, locale));
	}

	private Optional<String> longWait(String code, Map<String, Object> model, Locale locale) {
		return (model.get("retryAfter") instanceof Number seconds
				&& DurationFormatter.roundUp(seconds.longValue(), 60) >= DurationFormatter.MAX_MINUTES)
						? this.pageMessages.find("auth.error." + code + ".hours", locale,
								DurationFormatter.roundUp(seconds.longValue(), 3600))
						: Optional.empty();
	}

	private static Map<String, Object> shared(Map<String, Object> model) {
		Map<String, Object> shared = new TreeMap<>();
		SHARED.forEach((variable, name) -> Optional.ofNullable(model.get(variable))
			.ifPresent((value) -> shared.put(name, value)));
		// A plain sign-in is what a front end assumes.
		shared.remove("purpose", "sign-in");
		Optional.ofNullable(model.get("detail")).ifPresent((detail) -> shared.put("error_description", detail));
		if (model.containsKey("reason")) {
			shared.put("error_description", String.valueOf(model.get("errorText")));
		}
		return shared;
	}

	private static void writeJson(Reply.View view, Map<String, Object> model, HttpServletResponse response)
			throws IOException {
		Map<String, Object> body = shared(model);
		FOR_SCRIPTS.stream().filter(model::containsKey).forEach((variable) -> body.put(variable, model.get(variable)));
		body.put("page", view.name());
		if (view.status() >= 400) {
			ProblemResponses.write(response, view.status(), String.valueOf(model.get("error")),
					String.valueOf(model.get("errorText")), body);
			return;
		}
		response.setContentType(MediaType.APPLICATION_JSON_VALUE);
		response.getOutputStream().write(Json.MAPPER.writeValueAsBytes(body));
	}

	private void writeHtml(Reply.View view, Map<String, Object> model, RouteRequest routeRequest) throws IOException {
		String nonce = Bytes.randomText(16);
		this.everywhere.forEach(model::putIfAbsent);
		model.put("nonce", nonce);
		model.put("formId", Bytes.randomText(16));
		model.put("page", view.name());
		model.put("signInUrl", this.site.signInUrl());
		model.put("homeUrl", this.site.url("/"));
		if (this.inbox) {
			model.put("inboxUrl", this.site.route("/inbox"));
		}
		byte[] html = this.templateRenderer.render(view.name() + ".html", model, routeRequest.locale())
			.getBytes(StandardCharsets.UTF_8);
		HttpServletResponse response = routeRequest.response();
		response.setStatus(view.status());
		// No form-action: Chrome applies it to the redirects after a form, which may end
		// at a client.
		response.setHeader("Content-Security-Policy",
				"default-src 'none'; script-src 'nonce-" + nonce + "'; style-src 'self' 'nonce-" + nonce
						+ "'; font-src 'self'; img-src " + this.theme.imageSources()
						+ (model.containsKey("passkeyScript") ? "; connect-src 'self'" : "")
						+ "; base-uri 'none'; frame-ancestors 'none'");
		response.setContentType("text/html;charset=UTF-8");
		response.setContentLength(html.length);
		response.getOutputStream().write(html);
	}

}
