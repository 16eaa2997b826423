package dev.authstarter.autoconfigure.internal.check;

import java.util.Objects;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;

import org.springframework.boot.diagnostics.AbstractFailureAnalyzer;
import org.springframework.boot.diagnostics.FailureAnalysis;
import org.springframework.util.StringUtils;

/**
 * Reports an invisible character near a YAML syntax error. The parser points at the
 * following line, which looks correct.
 */
final class YamlFailureAnalyzer extends AbstractFailureAnalyzer<MarkedYAMLException> {

	private static final Pattern KEY = Pattern.compile("\\W*([\\w.-]+):");

	@Override
	protected @Nullable FailureAnalysis analyze(Throwable rootFailure, MarkedYAMLException cause) {
		return Stream.of(cause.getProblemMark(), cause.getContextMark())
			.filter(Objects::nonNull)
			.flatMap((mark) -> findNear(mark).stream())
			.findFirst()
			.map((finding) -> new FailureAnalysis(
					"A YAML file cannot be read: %s. %s".formatted(cause.getProblem(), finding), PastedCharacters.FIX,
					cause))
			.orElse(null);
	}

	/** Searches the marked line and the three above it, ignoring comments. */
	private static Optional<String> findNear(Mark mark) {
		int[] text = mark.getBuffer();
		String[] lines = new String(text, 0, text.length).split("\n", -1);
		int marked = StringUtils.countOccurrencesOf(new String(text, 0, mark.getPointer()), "\n");
		for (int i = Math.max(0, marked - 3); i <= marked; i++) {
			Optional<String> character = PastedCharacters.invisible(lines[i].replaceFirst("(^| )#.*", ""));
			if (character.isPresent()) {
				Matcher key = KEY.matcher(lines[i]);
				return Optional.of("Line %d%s has %s.".formatted(mark.getLine() + 1 - (marked - i),
						key.lookingAt() ? ", at '" + key.group(1) + ":'," : "", character.get()));
			}
		}
		return Optional.empty();
	}

}
