package dev.authstarter.audit.internal;

import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.regex.Pattern;

import dev.authstarter.event.internal.AuthEventRecorder;
import dev.authstarter.event.internal.DefaultAuthEvent;
import dev.authstarter.internal.LogText;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import org.slf4j.MDC;
import org.slf4j.spi.LoggingEventBuilder;

/**
 * Logs each event on one line. The fields are SLF4J key-value pairs for structured
 * logging, and are repeated in the message because Boot's plain pattern omits those.
 */
final class AuditLogger implements AuthEventRecorder {

	private static final Logger logger = LoggerFactory.getLogger("dev.authstarter.audit");

	private static final Pattern NEEDS_NO_QUOTES = Pattern.compile("[\\w.:@+/-]+");

	@Override
	public void record(DefaultAuthEvent event) {
		if (!logger.isInfoEnabled()) {
			return;
		}
		Map<String, String> fields = event.toMap();
		fields.replaceAll((name, value) -> LogText.withoutControls(value));
		LoggingEventBuilder line = logger.atInfo();
		StringJoiner message = new StringJoiner(" ");
		for (Map.Entry<String, String> field : fields.entrySet()) {
			line = line.addKeyValue(field.getKey(), field.getValue());
			message.add(field.getKey() + "=" + quote(field.getValue()));
		}
		Map<String, String> clashing = mdcEntriesNamed(fields.keySet());
		clashing.keySet().forEach(MDC::remove);
		try {
			line.log(message.toString());
		}
		finally {
			clashing.forEach(MDC::put);
		}
	}

	private static String quote(String value) {
		return NEEDS_NO_QUOTES.matcher(value).matches() ? value
				: '"' + value.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
	}

	/**
	 * Boot's JSON formats drop a line that has a name twice, such as {@code tenant} from
	 * the MDC and from the event. ECS also nests {@code tenant.id} under that name.
	 */
	private static Map<String, String> mdcEntriesNamed(Set<String> names) {
		Map<String, String> entries = new HashMap<>(Objects.requireNonNullElse(MDC.getCopyOfContextMap(), Map.of()));
		entries.keySet().removeIf((key) -> !names.contains(key.split("\\.", 2)[0]));
		return entries;
	}

}
