package dev.authstarter.browser;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.LongStream;
import java.util.stream.Stream;

import com.microsoft.playwright.Page;
import dev.authstarter.support.TestApp;
import dev.authstarter.web.internal.page.PageMessages;
import org.jsoup.nodes.Document;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

import org.springframework.context.support.StaticMessageSource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Every page and mail on a phone, in the languages with the longest words, with no
 * spaces, and from right to left. {@code -Dlanguages=ru,hi} takes others, and leaves a
 * sheet of screenshots for each.
 */
class LanguageLayoutTests {

	private static final String LANGUAGES = System.getProperty("languages");

	/** Each in a frame of 360 pixels, side by side, so that all are laid out at once. */
	private static final String CUT_OFF = """
			async (pages) => {
				document.body.replaceChildren();
				document.body.style = 'display: grid; grid-template-columns: repeat(5, 360px); gap: 8px; align-items: start; background: #888';
				const problems = await Promise.all(Object.entries(pages).map(async ([name, html]) => {
					const frame = Object.assign(document.createElement('iframe'), { srcdoc: html, style: 'width: 360px; height: 100px; border: 0' });
					await new Promise((loaded) => { frame.onload = loaded; document.body.append(frame); });
					const page = frame.contentDocument;
					frame.style.height = page.documentElement.scrollHeight + 'px';
					const frameOf = (element) => (element.parentElement.closest('.card, td') ?? page.body).getBoundingClientRect();
					const wide = Array.from(page.body.querySelectorAll(':not(input, svg *)')).filter((element) => {
						const box = element.getBoundingClientRect();
						return box.width > 0 && (box.left < frameOf(element).left - 1 || box.right > frameOf(element).right + 1
							|| (element.clientWidth > 0 && element.scrollWidth > element.clientWidth + 1));
					});
					return wide.map((element) => `${name}: <${element.localName}> ${element.textContent.trim().slice(0, 40)}`)
						.concat(page.documentElement.scrollWidth > 360 ? [`${name} scrolls sideways`] : []);
				}));
				return problems.flat();
			}""";

	private static TestApp app;

	private static Page sheet;

	@BeforeAll
	static void start() {
		app = PageTour.app().start();
		sheet = Chromium.newProfile(Chromium.options().setViewportSize(1848, 600)).newPage();
	}

	@AfterAll
	static void stop() {
		app.close();
		sheet.context().close();
	}

	static Stream<String> languages() {
		return Stream.of(((LANGUAGES != null) ? LANGUAGES : "de,ja,ar").split(","));
	}

	/**
	 * Without its address, a page cannot run passkey.js, so this shows what that would.
	 */
	private static String still(Document page) {
		page.select("script, meta[http-equiv], [data-without-passkeys]").remove();
		page.select("[data-with-passkeys]").removeAttr("hidden");
		page.select("[autofocus]").removeAttr("autofocus");
		page.select("details").attr("open", "");
		page.outputSettings().prettyPrint(false);
		return page.outerHtml();
	}

	@SuppressWarnings("unchecked")
	private static List<String> cutOff(Map<String, String> pages) {
		return (List<String>) sheet.evaluate(CUT_OFF, pages);
	}

	private static List<String> templates() throws IOException {
		return Stream
			.of(new PathMatchingResourcePatternResolver()
				.getResources("classpath*:templates/auth-starter/defaults/*.html"))
			.map(Resource::getFilename)
			.map((file) -> file.replace(".html", ""))
			.filter((name) -> !name.matches(
					"layout|marks|sections|.*parts|passkey-(script|autofill)|account-(apps|data|dates|deletion|devices|email|history|mfa|passkeys|password)|console-.*"))
			.toList();
	}

	@ParameterizedTest
	@MethodSource("languages")
	void nothingIsCutOff(String language) throws IOException {
		Map<String, String> pages = new LinkedHashMap<>();
		PageTour.of(app, language).forEach((name, page) -> {
			assertThat(page.text()).as(name).doesNotContain("??", "{0");
			pages.put(name, still(page));
		});
		List<String> problems = cutOff(pages);
		if (LANGUAGES != null) {
			sheet.screenshot(new Page.ScreenshotOptions().setFullPage(true)
				.setPath(Path.of("target", "screenshots", "languages", language + ".png")));
		}
		assertThat(problems).isEmpty();
		assertThat(pages.keySet().stream().map((name) -> name.replaceFirst("\\..*", "")))
			.as("a new page belongs in PageTour")
			.containsAll(templates());
	}

	@ParameterizedTest
	@ValueSource(strings = { "ar", "pl", "ru", "uk" })
	void pluralFormsAreThoseOfChromiumsCldr(String language) {
		Locale locale = Locale.forLanguageTag(language);
		StaticMessageSource own = new StaticMessageSource();
		own.addMessage("form", locale, "{0,plural,zero{zero} one{one} two{two} few{few} many{many} other{other}}");
		PageMessages pageMessages = new PageMessages(own, List.of(language));
		assertThat(LongStream.range(0, 2000).mapToObj((number) -> pageMessages.get("form", locale, number)).toList())
			.isEqualTo(sheet.evaluate(
					"(tag) => { const rules = new Intl.PluralRules(tag); return Array.from({ length: 2000 }, (_, n) => rules.select(n)); }",
					language));
	}

	@Test
	void textThatLeavesItsBoxIsFound() {
		assertThat(cutOff(Map.of("page", "<!DOCTYPE html><p style='width: 40px'>Wiederherstellungscode</p>")))
			.containsExactly("page: <p> Wiederherstellungscode");
	}

}
