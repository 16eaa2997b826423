package dev.authstarter.web.internal.page;

import java.util.regex.Pattern;
import java.util.stream.Stream;

import dev.authstarter.internal.Origin;
import dev.authstarter.internal.Site;
import org.jspecify.annotations.Nullable;

/**
 * The theme of pages and mail, as templates read it. The values are validated at
 * start-up.
 *
 * @param css the application's own rules, which come last
 */
public record Theme(@Nullable String title, Palette light, Palette dark, @Nullable String favicon, String radius,
		String font, String css) {

	/** The CSS custom properties that the style sheet uses. */
	public String variables() {
		return ":root{--radius:%s;--font:%s;%s}@media (prefers-color-scheme:dark){:root{%s}}".formatted(this.radius,
				this.font, this.light.variables(), this.dark.variables());
	}

	/** The application's name in mail and in authenticators. */
	public String siteName(Site site) {
		return (this.title != null) ? this.title : site.origin().host();
	}

	Stream<String> imageOrigins() {
		return Stream.of(this.light.logo(), this.dark.logo(), this.favicon)
			.flatMap((url) -> Origin.of(url).stream())
			.map(Origin::toString);
	}

	/** One colour scheme. Text colours are derived from their backgrounds. */
	public record Palette(String primary, String background, @Nullable String logo) {

		private static final Pattern HEX = Pattern.compile("#(\\p{XDigit}{3}){1,2}");

		/** The luminance at which black and white have the same WCAG contrast. */
		private static final double CONTRAST_THRESHOLD = 0.179;

		String variables() {
			return "--primary:%s;--on-primary:%s;--background:%s;--ink:%s;--lift:%s;".formatted(this.primary,
					textOn(this.primary), this.background, textOn(this.background),
					textOn(this.background).equals("#000000") ? "100%" : "5%");
		}

		/** For mail, since mail clients support only plain colours. */
		public String onPrimary() {
			return HEX.matcher(this.primary).matches() ? textOn(this.primary) : "#ffffff";
		}

		private static String textOn(String colour) {
			if (!HEX.matcher(colour).matches()) {
				return "color(from %1$s xyz clamp(0,(%2$s - y)*1000,.95) clamp(0,(%2$s - y)*1000,1) clamp(0,(%2$s - y)*1000,1.089))"
					.formatted(colour, CONTRAST_THRESHOLD);
			}
			int rgb = Integer.parseInt(
					(colour.length() == 4) ? colour.substring(1).replaceAll("\\w", "$0$0") : colour.substring(1), 16);
			double luminance = 0.2126 * linear(rgb >> 16) + 0.7152 * linear(rgb >> 8) + 0.0722 * linear(rgb);
			return (luminance > CONTRAST_THRESHOLD) ? "#000000" : "#ffffff";
		}

		private static double linear(int channel) {
			double value = (channel & 0xff) / 255.0;
			return (value <= 0.04045) ? value / 12.92 : Math.pow((value + 0.055) / 1.055, 2.4);
		}

	}

}
