package dev.authstarter.provider.external.internal;

import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

import dev.authstarter.internal.SpringFields;
import jakarta.servlet.Filter;
import jakarta.servlet.http.HttpServletRequest;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.util.function.SingletonSupplier;

/**
 * The collaborators of the filters in a request's security chain. They are seldom beans,
 * and most filters have no getter for them.
 */
record SecurityChainFields(Supplier<List<Filter>> filters) {

	/**
	 * The chain is looked up at first use, since its matcher is application code that may
	 * fail.
	 */
	static SecurityChainFields of(HttpServletRequest request, ObjectProvider<SecurityFilterChain> chains) {
		return new SecurityChainFields(SingletonSupplier.of(() -> chains.orderedStream()
			.filter((chain) -> chain.matches(request))
			.findFirst()
			.map(SecurityFilterChain::getFilters)
			.orElse(List.of())));
	}

	/** The distinct values of the filters' fields of that name and type. */
	<T> Stream<T> find(String field, Class<T> type) {
		return this.filters.get().stream().flatMap((filter) -> SpringFields.findAll(filter, field, type)).distinct();
	}

}
