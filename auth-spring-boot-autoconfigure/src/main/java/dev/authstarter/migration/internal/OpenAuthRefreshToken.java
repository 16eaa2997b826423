package dev.authstarter.migration.internal;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.time.Instant;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

import dev.authstarter.internal.Json;
import dev.authstarter.session.internal.lifecycle.ImportedSessionRepository;
import dev.authstarter.store.AuthStore;
import tools.jackson.core.json.JsonWriteFeature;
import tools.jackson.databind.JsonNode;

import org.springframework.util.function.ThrowingSupplier;

/** A view of the storage entry of an OpenAuth refresh token. */
record OpenAuthRefreshToken(SourceEntry entry) {

	private static final Pattern LONE_SURROGATE = Pattern.compile("\\p{Cs}");

	/** The token as the client presents it. */
	String text() {
		return subject() + ":" + this.entry.key().get(2);
	}

	/**
	 * Falls back to the entry's key, where early OpenAuth releases kept the subject, with
	 * separators removed.
	 */
	String subject() {
		return this.entry.text("subject").isEmpty() ? this.entry.key().get(1) : this.entry.text("subject");
	}

	String type() {
		return this.entry.text("type");
	}

	String clientId() {
		return this.entry.text("clientID");
	}

	JsonNode properties() {
		return this.entry.value().path("properties");
	}

	boolean isComplete() {
		return ImportedSessionRepository.idOf(text()).isPresent() && !type().isEmpty() && !clientId().isEmpty()
				&& properties().isObject();
	}

	Instant expiry() {
		return Objects.requireNonNullElse(this.entry.expiry(), AuthStore.NEVER);
	}

	boolean isUsed() {
		return this.entry.value().hasNonNull("timeUsed");
	}

	long accessSeconds() {
		return Math.max(0, this.entry.number("/ttl/access"));
	}

	long refreshSeconds() {
		return Math.max(0, this.entry.number("/ttl/refresh"));
	}

	/**
	 * OpenAuth's default subject, a hash of the properties. It stores this for the
	 * address even if the application chose another subject.
	 */
	String computedSubject() {
		MessageDigest sha1 = ThrowingSupplier.of(() -> MessageDigest.getInstance("SHA-1")).get();
		byte[] hash = sha1.digest(stringify(properties()).getBytes(StandardCharsets.UTF_8));
		return type() + ":" + HexFormat.of().formatHex(hash, 0, 8);
	}

	/**
	 * Whether a tool such as {@code jq -S} sorted the members. OpenAuth writes {@code
	 * type} or {@code subject} first.
	 */
	boolean wasSorted() {
		return this.entry.value().propertyNames().stream().findFirst().filter("clientID"::equals).isPresent();
	}

	/** Reproduces the output of JavaScript's {@code JSON.stringify}. */
	private static String stringify(JsonNode node) {
		if (node.isObject()) {
			return node.propertyStream()
				.map((member) -> quote(member.getKey()) + ":" + stringify(member.getValue()))
				.collect(Collectors.joining(",", "{", "}"));
		}
		if (node.isArray()) {
			return node.valueStream().map(OpenAuthRefreshToken::stringify).collect(Collectors.joining(",", "[", "]"));
		}
		return node.isString() ? quote(node.stringValue()) : node.toString().toLowerCase(Locale.ROOT);
	}

	private static String quote(String text) {
		String quoted = Json.MAPPER.writer()
			.without(JsonWriteFeature.WRITE_HEX_UPPER_CASE)
			.without(JsonWriteFeature.ESCAPE_FORWARD_SLASHES)
			.writeValueAsString(text);
		// JavaScript escapes a lone surrogate, as in a name truncated within an emoji.
		return LONE_SURROGATE.matcher(quoted)
			.replaceAll((surrogate) -> "\\\\u" + HexFormat.of().toHexDigits(surrogate.group().charAt(0)));
	}

}
