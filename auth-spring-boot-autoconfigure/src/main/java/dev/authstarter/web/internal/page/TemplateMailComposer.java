package dev.authstarter.web.internal.page;

import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;

import dev.authstarter.internal.Site;
import dev.authstarter.message.Message;
import dev.authstarter.message.internal.MailComposer;

/** Composes mail from the {@code mail} and {@code notice} templates. */
public final class TemplateMailComposer implements MailComposer {

	private final TemplateRenderer templateRenderer;

	private final PageMessages pageMessages;

	private final Site site;

	public TemplateMailComposer(TemplateRenderer templateRenderer, PageMessages pageMessages, Site site) {
		this.templateRenderer = templateRenderer;
		this.pageMessages = pageMessages;
		this.site = site;
	}

	@Override
	public Mail compose(Message message) {
		String purpose = message.purpose().name().toLowerCase(Locale.ROOT).replace('_', '-');
		String linkKind = (message.purpose() == Message.Purpose.SIGN_IN) ? "link" : purpose + "-link";
		String kind = message.link().isPresent() ? linkKind : purpose;
		String name = this.templateRenderer.theme().siteName(this.site);
		String subject = this.pageMessages.get("auth.mail." + kind + ".subject", message.locale(), name);
		Map<String, Object> model = new HashMap<>(
				Map.of("kind", kind, "name", name, "subject", subject, "to", message.to(), "minutes",
						Math.max(1, message.validFor().toMinutes()), "parameters", message.parameters()));
		message.link().ifPresent((link) -> model.put("link", link));
		message.code().ifPresent((code) -> model.put("code", code));
		return render("mail", subject, model, message.locale());
	}

	@Override
	public Mail notice(String kind, Locale locale, Map<String, String> details) {
		String name = this.templateRenderer.theme().siteName(this.site);
		String subject = noticeText("auth.notice.subject", kind, locale, name);
		List<String> lines = details.entrySet()
			.stream()
			.map((detail) -> this.pageMessages.get("auth.notice.detail." + detail.getKey(), locale, detail.getValue()))
			.toList();
		return render("notice", subject, Map.of("kind", kind, "name", name, "subject", subject, "details", lines,
				"warning", noticeText("auth.notice.warning", kind, locale, name)), locale);
	}

	/** The text for this kind of notice if there is one, or else the common text. */
	private String noticeText(String code, String kind, Locale locale, String siteName) {
		return this.pageMessages.find(code + "." + kind, locale, siteName)
			.orElseGet(() -> this.pageMessages.get(code, locale, siteName));
	}

	private Mail render(String template, String subject, Map<String, Object> model, Locale locale) {
		return new Mail(subject.replaceAll("\\R", " "), this.templateRenderer.render(template + ".txt", model, locale),
				this.templateRenderer.render(template + ".html", model, locale),
				this.pageMessages.languages().isConfigured() ? this.pageMessages.languageFor(locale).toLanguageTag()
						: null);
	}

}
