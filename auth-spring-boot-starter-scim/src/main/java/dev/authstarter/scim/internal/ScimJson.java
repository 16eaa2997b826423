package dev.authstarter.scim.internal;

import java.util.Optional;

import com.unboundid.scim2.common.utils.JsonUtils;
import dev.authstarter.internal.Json;
import tools.jackson.core.JacksonException;
import tools.jackson.core.StreamReadConstraints;
import tools.jackson.core.json.JsonFactory;
import tools.jackson.databind.JsonNode;
import tools.jackson.databind.json.JsonMapper;
import tools.jackson.databind.node.ObjectNode;

import org.springframework.util.StringUtils;

/** JSON whose member names ignore case, as SCIM's do (RFC 7643 §2.1). */
final class ScimJson {

	private static final int MAX_DEPTH = 10;

	/** Bounds the heap that a parsed body takes. */
	private static final int MAX_TOKENS = 200_000;

	private static final JsonMapper MAPPER = JsonMapper
		.builder(JsonFactory.builder()
			.streamReadConstraints(
					StreamReadConstraints.builder().maxNestingDepth(MAX_DEPTH).maxTokenCount(MAX_TOKENS).build())
			.build())
		.nodeFactory(JsonUtils.getJsonNodeFactory())
		.build();

	private ScimJson() {
	}

	static ObjectNode object() {
		return JsonUtils.getJsonNodeFactory().objectNode();
	}

	static ObjectNode parseBody(byte[] body) {
		try {
			if (MAPPER.readTree(body) instanceof ObjectNode object) {
				return object;
			}
		}
		catch (JacksonException ex) {
			// Its message may quote a password.
			throw ScimError.invalidSyntax("The body is not JSON, is nested more than %d deep or has more than %d tokens"
				.formatted(MAX_DEPTH, MAX_TOKENS));
		}
		throw ScimError.invalidSyntax("The body must be a JSON object");
	}

	static ObjectNode parseStored(String json) {
		return (ObjectNode) Json.MAPPER.reader().with(JsonUtils.getJsonNodeFactory()).readTree(json);
	}

	static Optional<String> text(JsonNode node) {
		return node.stringValueOpt().filter(StringUtils::hasText);
	}

}
