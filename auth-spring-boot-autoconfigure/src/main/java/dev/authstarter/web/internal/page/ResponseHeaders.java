package dev.authstarter.web.internal.page;

import jakarta.servlet.http.HttpServletResponse;

import org.springframework.http.HttpHeaders;

/** Past 8 KB of headers, Tomcat gives up with an empty 500, and proxies with a 502. */
final class ResponseHeaders {

	/** Leaves room for the headers that do not vary. */
	private static final int MAX_BYTES = 7500;

	private ResponseHeaders() {
	}

	static boolean hasRoomForLocation(String location, HttpServletResponse response) {
		return location.length()
				+ response.getHeaders(HttpHeaders.SET_COOKIE).stream().mapToInt(String::length).sum() <= MAX_BYTES;
	}

}
