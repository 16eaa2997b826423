package dev.authstarter.web.internal.page;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;

import dev.authstarter.internal.Json;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;

/**
 * Writes RFC 9457 problem details, with the error code as the extension member {@code
 * error}.
 */
public final class ProblemResponses {

	private ProblemResponses() {
	}

	public static void write(HttpServletResponse response, int status, String code, String detail) throws IOException {
		write(response, status, code, detail, Map.of());
	}

	static void write(HttpServletResponse response, int status, String code, String detail, Map<String, Object> members)
			throws IOException {
		response.setStatus(status);
		response.setContentType(MediaType.APPLICATION_PROBLEM_JSON_VALUE);
		response.getOutputStream().write(json(status, code, detail, members));
	}

	public static byte[] json(int status, String code, String detail, Map<String, Object> members) {
		Map<String, Object> body = new LinkedHashMap<>();
		body.put("type", "about:blank");
		body.put("title", HttpStatus.valueOf(status).getReasonPhrase());
		body.put("status", status);
		body.put("detail", detail);
		body.put("error", code);
		body.putAll(members);
		return Json.MAPPER.writeValueAsBytes(body);
	}

}
