package dev.authstarter.scim.internal;

import java.util.Objects;

import com.unboundid.scim2.common.exceptions.BadRequestException;
import com.unboundid.scim2.common.exceptions.ScimException;
import com.unboundid.scim2.common.messages.ErrorResponse;
import com.unboundid.scim2.common.utils.JsonUtils;
import dev.authstarter.internal.LogText;
import org.jspecify.annotations.Nullable;
import tools.jackson.databind.JsonNode;

/** A request's failure, as the client is told of it (RFC 7644 §3.12). */
final class ScimError extends RuntimeException {

	private static final long serialVersionUID = 1L;

	private final int status;

	private final @Nullable String scimType;

	ScimError(int status, @Nullable String scimType, String detail) {
		super(detail);
		this.status = status;
		this.scimType = scimType;
	}

	static ScimError invalidValue(String detail) {
		return new ScimError(400, BadRequestException.INVALID_VALUE, detail);
	}

	static ScimError invalidSyntax(String detail) {
		return new ScimError(400, BadRequestException.INVALID_SYNTAX, detail);
	}

	static ScimError notFound(String what) {
		return new ScimError(404, null, "There is no such " + what);
	}

	static ScimError conflict(String detail) {
		return new ScimError(409, BadRequestException.UNIQUENESS, detail);
	}

	static ScimError tooLarge(int maxBytes) {
		return new ScimError(413, null, "The limit for this resource is %d KB".formatted(maxBytes / 1024));
	}

	/** Calls the SDK, which throws unchecked exceptions too for input that it refuses. */
	static <T> T translate(String scimType, SdkCall<T> call) {
		try {
			return call.call();
		}
		catch (ScimError ex) {
			throw ex;
		}
		catch (ScimException ex) {
			throw new ScimError(400, Objects.requireNonNullElse(ex.getScimError().getScimType(), scimType),
					LogText.of(ex.getMessage()));
		}
		catch (RuntimeException ex) {
			throw new ScimError(400, scimType, "The filter, path or value does not fit the attribute");
		}
	}

	int status() {
		return this.status;
	}

	JsonNode toJson() {
		ErrorResponse response = new ErrorResponse(this.status);
		response.setScimType(this.scimType);
		response.setDetail(getMessage());
		return JsonUtils.valueToNode(response);
	}

	@FunctionalInterface
	interface SdkCall<T> {

		T call() throws ScimException;

	}

}
