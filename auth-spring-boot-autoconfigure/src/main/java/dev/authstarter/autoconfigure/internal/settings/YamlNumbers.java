package dev.authstarter.autoconfigure.internal.settings;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.regex.Pattern;

import org.jspecify.annotations.Nullable;

import org.springframework.boot.context.properties.source.ConfigurationProperty;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.origin.Origin;
import org.springframework.boot.origin.PropertySourceOrigin;
import org.springframework.boot.origin.TextResourceOrigin;
import org.springframework.core.env.Environment;

/**
 * Finds an id that YAML has changed by reading it as a number: Slack's
 * 1234567890.1234567890 becomes a double, and 0123 becomes 83.
 */
public final class YamlNumbers {

	private YamlNumbers() {
	}

	public static boolean wasAlteredByParsing(String property, Environment environment) {
		ConfigurationPropertyName name = ConfigurationPropertyName.adapt(property, '.');
		for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
			ConfigurationProperty found = source.getConfigurationProperty(name);
			if (found != null) {
				return found.getValue() instanceof Number number
						&& (number instanceof Double || !isWrittenAs(number.toString(), found.getOrigin()));
			}
		}
		return false;
	}

	/** If the file cannot be read, an integer is assumed to be unchanged. */
	private static boolean isWrittenAs(String digits, @Nullable Origin origin) {
		if (origin instanceof PropertySourceOrigin outer) {
			return isWrittenAs(digits, outer.getOrigin());
		}
		if (!(origin instanceof TextResourceOrigin text) || text.getResource() == null || text.getLocation() == null) {
			return true;
		}
		try {
			return text.getResource()
				.getContentAsString(StandardCharsets.UTF_8)
				.lines()
				.skip(text.getLocation().getLine())
				.limit(1)
				.allMatch(Pattern.compile("(?<!\\w)" + Pattern.quote(digits) + "(?!\\w)").asPredicate());
		}
		catch (IOException ex) {
			return true;
		}
	}

}
