package dev.authstarter.autoconfigure.internal.web;

import java.util.function.Supplier;

import dev.authstarter.autoconfigure.internal.settings.AuthFeatures;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.MessageProperties;
import dev.authstarter.internal.Site;
import dev.authstarter.message.internal.MailComposer;
import dev.authstarter.web.PageCustomizer;
import dev.authstarter.web.internal.page.HtmlPageWriter;
import dev.authstarter.web.internal.page.LocaleNegotiator;
import dev.authstarter.web.internal.page.PageMessages;
import dev.authstarter.web.internal.page.PageRenderer;
import dev.authstarter.web.internal.page.ReplyWriter;
import dev.authstarter.web.internal.page.TemplateMailComposer;
import dev.authstarter.web.internal.page.TemplateRenderer;
import dev.authstarter.web.internal.page.Theme;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.DispatcherServlet;
import org.springframework.web.servlet.LocaleResolver;
import org.springframework.web.servlet.i18n.AcceptHeaderLocaleResolver;
import org.springframework.web.servlet.mvc.method.annotation.RequestMappingHandlerAdapter;

/** Wires the rendering of pages and mail. */
@Configuration(proxyBeanMethods = false)
final class PageConfiguration {

	@Bean
	PageMessages authStarterPageMessages(AuthProperties properties, ApplicationContext context) {
		return new PageMessages(context, properties.ui().languages());
	}

	@Bean
	Theme authStarterTheme(AuthProperties properties, Site site) {
		return ThemeFactory.create(properties.ui().theme(), site);
	}

	@Bean
	TemplateRenderer authStarterTemplateRenderer(PageMessages messages, Theme theme, ApplicationContext context) {
		return new TemplateRenderer(messages, theme, context.getClassLoader());
	}

	@Bean
	MailComposer authStarterMailComposer(TemplateRenderer templates, PageMessages messages, Theme theme, Site site) {
		return new TemplateMailComposer(templates, messages, theme, site);
	}

	@Bean
	PageRenderer authStarterPageRenderer(AuthProperties properties, TemplateRenderer templates, PageMessages messages,
			Theme theme, Site site, ObjectProvider<PageCustomizer> customizers) {
		HtmlPageWriter html = new HtmlPageWriter(templates, theme, site, () -> customizers.orderedStream().toList());
		return new PageRenderer(html, messages, site, properties.ui().checkedPages(), AuthFeatures.load().pageJson());
	}

	@Bean
	PageCustomizer authStarterInboxLink(AuthProperties properties, Site site) {
		return (page) -> {
			if (properties.messages().sender() == MessageProperties.Sender.INBOX) {
				page.model().put("inboxUrl", site.route("/inbox"));
			}
		};
	}

	@Bean
	ReplyWriter authStarterReplyWriter(PageRenderer pages, ApplicationContext context) {
		return new ReplyWriter(pages,
				() -> context.getBean("requestMappingHandlerAdapter", RequestMappingHandlerAdapter.class)
					.getMessageConverters());
	}

	@Bean
	LocaleNegotiator authStarterLocaleNegotiator(PageMessages messages, ApplicationContext context) {
		// Among several resolvers, Spring MVC chooses by bean name.
		Supplier<LocaleResolver> resolver = SingletonSupplier.of(() -> context.getBeanProvider(LocaleResolver.class)
			.getIfUnique(() -> context.getBeansOfType(LocaleResolver.class)
				.getOrDefault(DispatcherServlet.LOCALE_RESOLVER_BEAN_NAME, new AcceptHeaderLocaleResolver())));
		return new LocaleNegotiator(messages, (request) -> resolver.get().resolveLocale(request));
	}

}
