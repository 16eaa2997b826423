package dev.authstarter.web.internal.security;

import java.util.Optional;
import java.util.stream.Stream;

import dev.authstarter.internal.PathPatterns;
import dev.authstarter.session.internal.SessionTypeDescriptor;
import jakarta.servlet.DispatcherType;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.http.server.PathContainer;
import org.springframework.web.util.pattern.PathPattern;

/**
 * Restricts a session type to its {@code paths}. Elsewhere Spring Security sees no
 * session.
 */
final class SessionPathRestriction {

	private SessionPathRestriction() {
	}

	static boolean excludes(SessionTypeDescriptor type, HttpServletRequest request) {
		if (type.paths().isEmpty()) {
			return false;
		}
		// A forward to a view or an error page reuses the decision for the original
		// request.
		String attribute = SessionPathRestriction.class.getName();
		if (request.getDispatcherType() == DispatcherType.REQUEST || request.getAttribute(attribute) == null) {
			request.setAttribute(attribute, !PathPatterns.anyMatch(type.paths(), request));
		}
		return (Boolean) request.getAttribute(attribute);
	}

	/**
	 * The first pattern up to its first wildcard, or empty if the pattern does not match
	 * that prefix.
	 */
	static Optional<String> homePath(SessionTypeDescriptor type) {
		PathPattern first = type.paths().get(0);
		String path = first.getPatternString().replaceFirst("/[^/]*[*{?].*", "");
		return Stream.of(path, path + "/")
			.filter((candidate) -> !candidate.isEmpty() && first.matches(PathContainer.parsePath(candidate)))
			.findFirst();
	}

}
