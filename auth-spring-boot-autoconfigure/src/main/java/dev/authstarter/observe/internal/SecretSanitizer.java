package dev.authstarter.observe.internal;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

import org.springframework.boot.actuate.endpoint.SanitizableData;
import org.springframework.boot.actuate.endpoint.SanitizingFunction;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;

/**
 * Masks the starter's secrets in the {@code env} and {@code configprops} endpoints, even
 * where the application has chosen to show values.
 */
public final class SecretSanitizer implements SanitizingFunction {

	private static final Pattern SECRET_NAME = Pattern
		.compile("(?i)auth[._].*(secrets?|private[-_.]?key|password)([\\[._]\\d+[]_]?)?");

	/**
	 * Shorter secrets are not masked by value, since they would match unrelated values.
	 */
	private static final int MIN_LENGTH = 8;

	private final List<String> secrets;

	public SecretSanitizer(Environment environment) {
		Map<String, String> settings = Binder.get(environment)
			.bind("auth", Bindable.mapOf(String.class, String.class))
			.orElse(Map.of());
		this.secrets = settings.entrySet()
			.stream()
			.filter((setting) -> isSecret("auth." + setting.getKey()))
			.map((setting) -> setting.getValue().strip())
			.filter((value) -> value.length() >= MIN_LENGTH)
			.toList();
	}

	/**
	 * Also masks by value, since a secret appears under the variable that its placeholder
	 * names too.
	 */
	@Override
	public SanitizableData apply(SanitizableData data) {
		Object value = data.getValue();
		boolean secret = value != null
				&& (isSecret(data.getKey()) || this.secrets.stream().anyMatch(value.toString()::contains));
		return secret ? data.withSanitizedValue() : data;
	}

	private static boolean isSecret(String name) {
		return SECRET_NAME.matcher(name).matches();
	}

}
