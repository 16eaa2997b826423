package dev.authstarter.web.internal.page;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;

import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.Json;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.RedirectTargets;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.RouteRequest;
import dev.authstarter.web.PageCustomizer;
import jakarta.servlet.http.HttpServletResponse;
import org.jspecify.annotations.Nullable;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.function.SingletonSupplier;

/**
 * Answers with a page: as JSON if the client asks for that, else with a redirect to the
 * application's replacement from {@code auth.ui.pages}, else as HTML.
 */
public final class PageRenderer {

	/**
	 * The variables that both a replacement page and a JSON client get, with the name of
	 * their query parameter or member.
	 */
	private static final Map<String, String> PARAMETERS = Map.ofEntries(same("provider"), same("flow"), same("error"),
			same("claims"), same("resend"), same("providers"), same("token"), Map.entry("retryAfter", "retry_after"),
			Map.entry("redirectTo", RedirectTargets.PARAMETER), same("retry"), same("purpose"),
			Map.entry("accountName", "account"), Map.entry("why", "reason"), Map.entry("cancelUrl", "cancel"),
			Map.entry("switchUrl", "switch"), same("reference"));

	/** The form field next to which each error code is shown. */
	private static final Map<String, String> ERROR_FIELDS = Map.of("invalid_claim", "address", "invalid_email",
			"address", "invalid_code", "code", "invalid_password", "password", "validation_error", "password",
			"password_mismatch", "repeat");

	private final TemplateRenderer templates;

	private final PageMessages messages;

	private final Site site;

	private final Map<String, String> replacements;

	private final Set<String> jsonVariables;

	private final Supplier<List<PageCustomizer>> customizers;

	/**
	 * Creates a renderer.
	 * @param replacements the URLs of {@code auth.ui.pages}, by page name
	 * @param jsonVariables further variables for JSON clients, which must not go in a URL
	 */
	public PageRenderer(TemplateRenderer templates, PageMessages messages, Site site, Map<String, String> replacements,
			Set<String> jsonVariables, ObjectProvider<PageCustomizer> customizers) {
		this.templates = templates;
		this.messages = messages;
		this.site = site;
		this.replacements = replacements;
		this.jsonVariables = jsonVariables;
		this.customizers = SingletonSupplier.of(() -> customizers.orderedStream().toList());
	}

	private static Map.Entry<String, String> same(String name) {
		return Map.entry(name, name);
	}

	void write(Reply.View view, RouteRequest request) throws IOException {
		HttpServletResponse response = request.response();
		Map<String, Object> model = modelOf(view, request);
		if (this.messages.languages().isConfigured()) {
			response.setHeader(HttpHeaders.CONTENT_LANGUAGE,
					this.messages.languageFor(request.locale()).toLanguageTag());
			response.addHeader(HttpHeaders.VARY, HttpHeaders.ACCEPT_LANGUAGE);
		}
		if (Requests.wantsJson(request.request())) {
			writeJson(view, model, response);
			return;
		}
		String replacement = replacementUrl(view.name(), model);
		if (replacement != null && ReplyWriter.hasRoomForLocation(replacement, response)) {
			response.setStatus(HttpServletResponse.SC_SEE_OTHER);
			response.setHeader(HttpHeaders.LOCATION, replacement);
		}
		else {
			writeHtml(view, model, request);
		}
	}

	private Map<String, Object> modelOf(Reply.View view, RouteRequest request) {
		Map<String, Object> model = new HashMap<>(view.model());
		if (model.get("retryAfter") instanceof Number seconds) {
			request.response().setHeader(HttpHeaders.RETRY_AFTER, seconds.toString());
			model.put("errorArguments", List.of(DurationFormatter.roundUp(seconds.longValue(), 60)));
		}
		if (model.get("error") instanceof String code) {
			model.put("errorText", errorText(code, model, request.locale()));
			if (ERROR_FIELDS.containsKey(code)) {
				model.putIfAbsent("errorField", ERROR_FIELDS.get(code));
			}
		}
		return model;
	}

	private @Nullable String replacementUrl(String name, Map<String, Object> model) {
		// The re-authentication page has the chooser's buttons, so a replacement of the
		// chooser serves for both.
		String page = this.replacements.getOrDefault(name,
				name.equals("reauthenticate") ? this.replacements.get("chooser") : null);
		if (page == null || ErrorCodes.BASE_URL_UNSET.equals(model.get("error"))) {
			return null;
		}
		Map<String, String> query = new TreeMap<>();
		parameters(model)
			.forEach((key, value) -> query.put(key, (value instanceof String text) ? text : Json.write(value)));
		return Urls.withQuery(page.startsWith("/") ? this.site.url(page) : page, query);
	}

	private String errorText(String code, Map<String, Object> model, Locale locale) {
		if (model.get("reason") instanceof String reason && !reason.isBlank()) {
			return this.messages.find(reason, locale).orElse(reason);
		}
		Object[] arguments = (model.get("errorArguments") instanceof List<?> list) ? list.toArray() : new Object[0];
		return longWait(code, model, locale)
			.or(() -> this.messages.find("auth.error." + code + "." + model.get("field"), locale, arguments))
			.or(() -> this.messages.find("auth.error." + code, locale, arguments))
			.orElseGet(() -> this.messages.get("auth.error.other", locale));
	}

	private Optional<String> longWait(String code, Map<String, Object> model, Locale locale) {
		long seconds = (model.get("retryAfter") instanceof Number number) ? number.longValue() : 0;
		if (DurationFormatter.roundUp(seconds, 60) < DurationFormatter.MAX_MINUTES) {
			return Optional.empty();
		}
		return this.messages.find("auth.error." + code + ".hours", locale, DurationFormatter.roundUp(seconds, 3600));
	}

	private static Map<String, Object> parameters(Map<String, Object> model) {
		Map<String, Object> parameters = new TreeMap<>();
		model.forEach((variable, value) -> {
			if (value != null && PARAMETERS.containsKey(variable)) {
				parameters.put(PARAMETERS.get(variable), value);
			}
		});
		Object description = model.get(model.containsKey("reason") ? "errorText" : "detail");
		if (description != null) {
			parameters.put("error_description", description);
		}
		// A front end assumes a plain sign-in unless it is told otherwise.
		parameters.remove("purpose", "sign-in");
		return parameters;
	}

	private void writeJson(Reply.View view, Map<String, Object> model, HttpServletResponse response)
			throws IOException {
		Map<String, Object> body = parameters(model);
		this.jsonVariables.stream().filter(model::containsKey).forEach((name) -> body.put(name, model.get(name)));
		body.put("page", view.name());
		if (view.status() >= 400) {
			ProblemResponses.write(response, view.status(), String.valueOf(model.get("error")),
					String.valueOf(model.get("errorText")), body);
			return;
		}
		response.setContentType(MediaType.APPLICATION_JSON_VALUE);
		response.getOutputStream().write(Json.MAPPER.writeValueAsBytes(body));
	}

	private void writeHtml(Reply.View view, Map<String, Object> model, RouteRequest request) throws IOException {
		String nonce = Bytes.randomText(16);
		model.put("signInUrl", this.site.signInUrl());
		model.put("homeUrl", this.site.url("/"));
		DefaultPageContext page = new DefaultPageContext(view.name(), request, model, nonce, this.templates.theme());
		this.customizers.get().forEach((customizer) -> customizer.customize(page));
		model.putAll(Map.of("page", view.name(), "nonce", nonce, "formId", Bytes.randomText(16), "pageSections", page));
		byte[] html = this.templates.render(view.name() + ".html", model, page.locale())
			.getBytes(StandardCharsets.UTF_8);
		HttpServletResponse response = request.response();
		response.setStatus(view.status());
		response.setHeader("Content-Security-Policy", page.contentSecurityPolicy());
		response.setContentType("text/html;charset=UTF-8");
		response.setContentLength(html.length);
		response.getOutputStream().write(html);
	}

}
