package dev.authstarter.web.internal.route;

import java.io.IOException;
import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.internal.Site;
import jakarta.servlet.ServletContext;
import jakarta.servlet.http.HttpServlet;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

/**
 * Makes the container run filters for the auth routes if no servlet covers them, as when
 * they are outside {@code spring.mvc.servlet.path}.
 */
public final class RoutesServlet extends HttpServlet {

	private static final long serialVersionUID = 1L;

	private RoutesServlet() {
	}

	public static void registerWhereNeeded(ServletContext servlets, Site site) {
		List<String> mappings = servlets.getServletRegistrations()
			.values()
			.stream()
			.flatMap((servlet) -> servlet.getMappings().stream())
			.toList();
		if (mappings.contains("/")) {
			return;
		}
		// Not all of /.well-known, which would override an extension mapping such as
		// *.txt.
		String[] missing = Stream
			.of(site.basePath(), "/.well-known/oauth-authorization-server", "/.well-known/oauth-protected-resource",
					"/.well-known/change-password")
			.filter((path) -> mappings.stream().noneMatch((mapping) -> covers(mapping, path)))
			.map((path) -> path.isEmpty() ? "/" : path + "/*")
			.toArray(String[]::new);
		if (missing.length > 0) {
			servlets.addServlet(RoutesServlet.class.getName(), new RoutesServlet()).addMapping(missing);
		}
	}

	private static boolean covers(String mapping, String path) {
		return mapping.endsWith("/*") && (path + "/").startsWith(mapping.substring(0, mapping.length() - 1));
	}

	@Override
	protected void service(HttpServletRequest request, HttpServletResponse response) throws IOException {
		response.sendError(HttpServletResponse.SC_NOT_FOUND);
	}

}
