package dev.authstarter.client;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;

import jakarta.servlet.Filter;
import jakarta.servlet.FilterChain;
import jakarta.servlet.ServletException;
import jakarta.servlet.ServletRequest;
import jakarta.servlet.ServletResponse;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;

/**
 * Sits in front of an issuer: counts the calls to it, and can answer them in its place.
 */
@Order(Ordered.HIGHEST_PRECEDENCE)
final class IssuerOutageFilter implements Filter {

	final List<String> paths = new CopyOnWriteArrayList<>();

	private final Map<String, Map.Entry<Integer, String>> answers = new ConcurrentHashMap<>();

	void answer(String path, int status, String body) {
		this.answers.put(path, Map.entry(status, body));
	}

	void end() {
		this.answers.clear();
		this.paths.clear();
	}

	@Override
	public void doFilter(ServletRequest request, ServletResponse response, FilterChain chain)
			throws IOException, ServletException {
		String path = ((HttpServletRequest) request).getRequestURI();
		this.paths.add(path);
		Map.Entry<Integer, String> answer = this.answers.get(path);
		if (answer == null) {
			chain.doFilter(request, response);
			return;
		}
		((HttpServletResponse) response).setStatus(answer.getKey());
		response.getWriter().write(answer.getValue());
	}

}
