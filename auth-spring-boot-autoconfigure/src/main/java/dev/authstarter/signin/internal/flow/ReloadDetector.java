package dev.authstarter.signin.internal.flow;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.HttpHeaders;

/** Tells a reload from Back and Forward, for pages that may be shown only once. */
public final class ReloadDetector {

	private ReloadDetector() {
	}

	/** A browser asks for revalidation on a reload, and never when it goes Back. */
	public static boolean isReload(HttpServletRequest request) {
		String control = request.getHeader(HttpHeaders.CACHE_CONTROL);
		return control != null && (control.contains("max-age=0") || control.contains("no-cache"));
	}

}
