package dev.authstarter.web.internal.security;

import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;

import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.HandlerExecutionChain;
import org.springframework.web.servlet.HandlerMapping;
import org.springframework.web.servlet.resource.ResourceHttpRequestHandler;
import org.springframework.web.util.ServletRequestPathUtils;

/** Finds the Spring MVC handler of a request that has not reached MVC yet. */
public final class MvcHandlerLookup {

	private final Supplier<List<HandlerMapping>> mappings;

	public MvcHandlerLookup(ObjectProvider<HandlerMapping> mappings) {
		this.mappings = SingletonSupplier.of(() -> mappings.orderedStream().toList());
	}

	/** Whether a controller, as opposed to a static resource, would get the request. */
	public boolean hasController(HttpServletRequest request) {
		return find(new IsolatedAttributesRequest(request))
			.filter((found) -> !(found.chain().getHandler() instanceof ResourceHttpRequestHandler))
			.isPresent();
	}

	/**
	 * The handler that would get the request; empty if none would, or another servlet.
	 */
	public Optional<Object> findHandler(HttpServletRequest request) {
		return find(new IsolatedAttributesRequest(request)).map((found) -> found.chain().getHandler());
	}

	/**
	 * @param probe a request whose attributes the mappings may change
	 */
	Optional<Found> find(HttpServletRequest probe) {
		if (!isForMvc(probe)) {
			return Optional.empty();
		}
		try {
			ServletRequestPathUtils.parseAndCache(probe);
			for (HandlerMapping mapping : this.mappings.get()) {
				HandlerExecutionChain chain = mapping.getHandler(probe);
				if (chain != null) {
					return Optional.of(new Found(mapping, chain));
				}
			}
			return Optional.empty();
		}
		catch (Exception ex) {
			// A controller maps the path, but for another method or media type.
			return Optional.empty();
		}
	}

	/**
	 * Whether the request is for the {@code DispatcherServlet}, which has no name under
	 * MockMvc.
	 */
	public static boolean isForMvc(HttpServletRequest request) {
		String servlet = request.getHttpServletMapping().getServletName();
		return "dispatcherServlet".equals(servlet) || "".equals(servlet);
	}

	record Found(HandlerMapping mapping, HandlerExecutionChain chain) {
	}

}
