package dev.authstarter.scim.internal;

import java.io.IOException;
import java.time.Duration;
import java.util.function.Function;

import com.nimbusds.jose.util.ByteUtils;
import dev.authstarter.internal.ConcurrencyLimiter;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.node.ObjectNode;

/**
 * Reads request bodies within a bounded heap. Only a group's members need a large one.
 */
final class BodyReader {

	static final int MAX_GROUP_BYTES = 2 * 1024 * 1024;

	private static final int SMALL = AttributeNormalizer.MAX_BYTES;

	private final ConcurrencyLimiter large = new ConcurrencyLimiter(1, 20, Duration.ofSeconds(10));

	static boolean isJson(HttpServletRequest request) {
		return String.valueOf(request.getContentType()).matches("(?is)\\s*application/(scim\\+)?json\\s*(;.*)?");
	}

	/**
	 * The handler runs within the limit on large bodies, since it holds the parsed one.
	 */
	<T> T read(HttpServletRequest request, ResourceType type, Function<ObjectNode, T> handler) {
		if (!isJson(request)) {
			throw new ScimError(415, null, "The Content-Type must be application/scim+json or application/json");
		}
		byte[] start = readUpTo(request, SMALL + 1);
		if (start.length <= SMALL) {
			return handler.apply(ScimJson.parseBody(start));
		}
		if (type != ResourceType.GROUP) {
			throw ScimError.tooLarge(SMALL);
		}
		return this.large.call(() -> {
			byte[] body = ByteUtils.concat(start, readUpTo(request, MAX_GROUP_BYTES + 1 - start.length));
			if (body.length > MAX_GROUP_BYTES) {
				throw ScimError.tooLarge(MAX_GROUP_BYTES);
			}
			return handler.apply(ScimJson.parseBody(body));
		}, () -> {
			throw new ScimError(429, null, "Too many large requests are being processed at once");
		});
	}

	private static byte[] readUpTo(HttpServletRequest request, int length) {
		try {
			return request.getInputStream().readNBytes(length);
		}
		catch (IOException ex) {
			throw ScimError.invalidSyntax("The body could not be read");
		}
	}

}
