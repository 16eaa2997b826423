package dev.authstarter.web.internal.page;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

import org.springframework.context.support.StaticMessageSource;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;

import static org.assertj.core.api.Assertions.assertThat;

class TranslationTests {

	private static final Pattern PLACEHOLDER = Pattern.compile("\\{(\\d+)");

	private final PageMessages pageMessages = new PageMessages(new StaticMessageSource(), List.of("all"));

	static Stream<String> tags() {
		return Translation.ALL.stream().map((one) -> one.locale().toLanguageTag());
	}

	private static Translation translation(String tag) {
		return Translation.of(Locale.forLanguageTag(tag)).orElseThrow();
	}

	private static String fileOf(String tag) {
		return tag.equals("en") ? "messages.properties" : "messages_" + tag.replace('-', '_') + ".properties";
	}

	private static Set<String> placeholders(String pattern) {
		return PLACEHOLDER.matcher(pattern)
			.results()
			.map((found) -> found.group(1))
			.collect(Collectors.toCollection(TreeSet::new));
	}

	private String text(String tag, String code, Object... arguments) {
		return this.pageMessages.get(code, Locale.forLanguageTag(tag), arguments);
	}

	@Test
	void everyFileIsALanguageThatCanBeSwitchedOn() throws IOException {
		assertThat(new PathMatchingResourcePatternResolver().getResources("classpath*:dev/authstarter/web/messages*"))
			.extracting(Resource::getFilename)
			.containsExactlyInAnyOrderElementsOf(tags().map(TranslationTests::fileOf).toList());
	}

	@ParameterizedTest
	@MethodSource("tags")
	void hasEachEnglishKeyOnceWithTheSamePlaceholders(String tag) throws IOException {
		assertThat(
				new ClassPathResource("dev/authstarter/web/" + fileOf(tag)).getContentAsString(StandardCharsets.UTF_8)
					.lines()
					.filter((line) -> !line.isEmpty() && !line.startsWith("#"))
					.map((line) -> line.substring(0, line.indexOf('='))))
			.containsExactlyInAnyOrderElementsOf(Translation.ENGLISH.codes());
		assertThat(Translation.ENGLISH.codes())
			.allSatisfy((code) -> assertThat(placeholders(translation(tag).pattern(code))).as(code)
				.isEqualTo(placeholders(Translation.ENGLISH.pattern(code))));
		assertThat(text(tag, "auth.language")).isEqualTo(tag);
	}

	@ParameterizedTest
	@MethodSource("tags")
	void everyTextIsFormattedWithNothingLostOrLeftOver(String tag) {
		assertThat(Translation.ENGLISH.codes()).allSatisfy((code) -> {
			String pattern = translation(tag).pattern(code);
			Set<String> placeholders = placeholders(pattern);
			if (placeholders.isEmpty()) {
				assertThat(text(tag, code)).isNotBlank().doesNotContain("{", "}", "''");
				return;
			}
			assertThat(pattern.replace("''", "")).as("MessageFormat drops a single apostrophe").doesNotContain("'");
			assertThat(text(tag, code, 70, 71, 72, 73))
				.contains(placeholders.stream().map((index) -> "7" + index).toList())
				.doesNotContain("{", "}", "#", "|");
			assertThat(text(tag, code, 1, 1, 1, 1)).doesNotContain("{", "}", "#", "|");
		});
	}

	@Test
	void noSentenceIsLeftInEnglish() {
		assertThat(tags().skip(1)).allSatisfy((tag) -> assertThat(Translation.ENGLISH.codes())
			.filteredOn((code) -> Translation.ENGLISH.pattern(code).contains(" "))
			.noneMatch((code) -> Translation.ENGLISH.pattern(code).equals(translation(tag).pattern(code))));
	}

	@ParameterizedTest
	@CsvSource(delimiter = '|', textBlock = """
			ru | 1 21 101 1001      | # минуту            | # день
			ru | 2 4 22 34 102      | # минуты            | # дня
			ru | 5 11 12 14 100 111 | # минут             | # дней
			uk | 1 31 101           | # хвилину           | # день
			uk | 3 23 104           | # хвилини           | # дні
			uk | 10 11 13 60 112    | # хвилин            | # днів
			pl | 1                  | Odczekaj minutę     | jeden dzień
			pl | 2 4 22 102         | # minuty            | # dni
			pl | 5 12 14 21 101 113 | # minut             | # dni
			ar | 1                  | دقيقة واحدة         | يوم واحد
			ar | 2                  | دقيقتين             | يومين
			ar | 3 10 103 110       | # دقائق             | # أيام
			ar | 11 30 99 111       | # دقيقة             | # يومًا
			ar | 100 101 102 200    | # دقيقة             | # يوم
			de | 1                  | eine Minute         | einen Tag lang
			de | 2 21               | # Minuten           | # Tage lang
			""")
	void numbersTakeTheirOwnForm(String tag, String numbers, String minutes, String days) {
		for (String number : numbers.split(" ")) {
			long count = Long.parseLong(number);
			assertThat(text(tag, "auth.error.too_many_requests", count).replace("\u00a0", ""))
				.contains(minutes.replace("#", number) + " ");
			assertThat(text(tag, "auth.factor.remember", count).replace("\u00a0", "") + " ")
				.contains(days.replace("#", number) + " ");
		}
	}

	@ParameterizedTest
	@CsvSource({ "ru, one few other", "uk, one few other", "pl, one few other", "ar, one two few many other" })
	void everyCountedTextHasAllFormsOfItsLanguage(String tag, String forms) {
		assertThat(Translation.ENGLISH.codes())
			.filteredOn((code) -> Translation.ENGLISH.pattern(code).contains(",choice,"))
			.isNotEmpty()
			.allSatisfy((code) -> assertThat(translation(tag).pattern(code))
				.contains(Stream.of(forms.split(" ")).map((form) -> form + "{").toList()));
	}

	@Test
	void numbersAreGroupedAsTheLanguageDoesAndHaveLatinDigits() {
		assertThat(text("de", "auth.link-sent.hint", 1440)).contains("1.440 Minuten");
		assertThat(text("en", "auth.link-sent.hint", 1440)).contains("1,440 minutes");
		assertThat(text("ar-EG", "auth.account.codes-left", 10)).endsWith(" 10");
	}

	@Test
	void namesAreIsolatedInArabicAlone() {
		assertThat(text("ar", "auth.mail.link.subject", "Acme (EU)")).endsWith(" \u2068Acme (EU)\u2069");
		assertThat(text("ar", "auth.device.on", "Safari", "iPhone"))
			.as("or a browser takes its direction from the name")
			.startsWith("\u200f");
		assertThat(text("fr", "auth.mail.link.subject", "L'Atelier {0}")).isEqualTo("Connectez-vous à L'Atelier {0}");
	}

}
