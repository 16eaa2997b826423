package dev.authstarter.provider.oauth2.internal;

import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.Objects;

import org.springframework.util.StringUtils;

/** Splits scopes that are separated by commas or white space. */
final class ScopeParser {

	private ScopeParser() {
	}

	static List<String> split(Collection<?> values) {
		return values.stream()
			.filter(Objects::nonNull)
			.flatMap((value) -> Arrays.stream(StringUtils.tokenizeToStringArray(String.valueOf(value), ", \t\r\n")))
			.distinct()
			.toList();
	}

}
