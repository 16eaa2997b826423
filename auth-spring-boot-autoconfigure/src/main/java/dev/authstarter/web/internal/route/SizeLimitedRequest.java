package dev.authstarter.web.internal.route;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.Collections;
import java.util.Enumeration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.regex.Pattern;
import java.util.stream.Stream;

import com.nimbusds.oauth2.sdk.util.URLUtils;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletRequestWrapper;
import org.jspecify.annotations.Nullable;

import org.springframework.http.MediaType;
import org.springframework.util.Assert;
import org.springframework.util.StringUtils;

/**
 * Limits a request's parameters before the container parses them. The container's own
 * limit of 2 MB for each form, times its threads, can exhaust a small heap.
 */
public final class SizeLimitedRequest extends HttpServletRequestWrapper {

	private static final int DEFAULT_KILOBYTES = 64;

	private static final int MAX_PARAMETERS = 100;

	private static final Pattern BROKEN_ESCAPE = Pattern.compile("%(?!\\p{XDigit}{2})");

	private final Map<String, String[]> parameters = new LinkedHashMap<>();

	private SizeLimitedRequest(HttpServletRequest request, Map<String, List<String>> form) {
		super(request);
		this.parameters.putAll(request.getParameterMap());
		form.forEach((name, values) -> this.parameters.put(name,
				Stream.concat(Stream.of(this.parameters.getOrDefault(name, new String[0])), values.stream())
					.toArray(String[]::new)));
	}

	/**
	 * Returns the request to continue with, or throws if it is too large or malformed.
	 */
	static HttpServletRequest of(HttpServletRequest request, OptionalInt maxKilobytes) throws IOException {
		int maxBytes = maxKilobytes.orElse(DEFAULT_KILOBYTES) * 1024;
		if (request.getContentLengthLong() > maxBytes) {
			throw tooLarge(maxBytes);
		}
		try {
			HttpServletRequest limited = (request.getContentLengthLong() < 0 && Requests.isPost(request))
					? ofUnknownLength(request, maxBytes) : request;
			if (limited.getParameterMap()
				.values()
				.stream()
				.mapToInt((values) -> values.length)
				.sum() > MAX_PARAMETERS) {
				throw tooLarge(maxBytes);
			}
			return limited;
		}
		catch (IllegalStateException | IllegalArgumentException ex) {
			// The cause is dropped, because its message may quote a password.
			throw new UnreadableRequestException(ErrorCodes.INVALID_REQUEST,
					"The query or form is malformed or too large");
		}
	}

	/** Browsers send a form's length, but many OAuth clients use chunked encoding. */
	private static HttpServletRequest ofUnknownLength(HttpServletRequest request, int maxBytes) throws IOException {
		if (StringUtils.startsWithIgnoreCase(request.getContentType(), "multipart/")) {
			throw new UnreadableRequestException(ErrorCodes.INVALID_REQUEST,
					"A multipart form must have a Content-Length");
		}
		if (!StringUtils.startsWithIgnoreCase(request.getContentType(), MediaType.APPLICATION_FORM_URLENCODED_VALUE)) {
			return request;
		}
		byte[] body = request.getInputStream().readNBytes(maxBytes + 1);
		if (body.length > maxBytes) {
			throw tooLarge(maxBytes);
		}
		String form = new String(body, StandardCharsets.UTF_8);
		// Nimbus would silently drop the field.
		Assert.isTrue(!BROKEN_ESCAPE.matcher(form).find(), "The form is malformed");
		return new SizeLimitedRequest(request, URLUtils.parseParameters(form));
	}

	private static SignInException tooLarge(int maxBytes) {
		return new UnreadableRequestException(ErrorCodes.REQUEST_TOO_LARGE,
				"This authentication route accepts at most %d parameters and a body of %d bytes"
					.formatted(MAX_PARAMETERS, maxBytes));
	}

	@Override
	public Map<String, String[]> getParameterMap() {
		return Collections.unmodifiableMap(this.parameters);
	}

	@Override
	public Enumeration<String> getParameterNames() {
		return Collections.enumeration(this.parameters.keySet());
	}

	@Override
	public String @Nullable [] getParameterValues(String name) {
		return this.parameters.get(name);
	}

	@Override
	public @Nullable String getParameter(String name) {
		String[] values = this.parameters.get(name);
		return (values != null) ? values[0] : null;
	}

	/** The request could not be read. The message is safe to show to the client. */
	public static final class UnreadableRequestException extends SignInException {

		private UnreadableRequestException(String code, String detail) {
			super(code, detail);
		}

	}

}
