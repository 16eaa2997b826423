package dev.authstarter.logincheck.internal;

import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.logincheck.LoginMechanism;
import jakarta.servlet.Filter;

/**
 * The filters of one bean.
 *
 * @param allowed the mechanisms that the application has declared as intended
 */
record InspectedChain(String beanName, List<Filter> filters, Set<LoginMechanism> allowed) {

	/** The logins that work without the starter's sign-in. */
	Stream<LoginFilter> ownLogins() {
		return this.filters.stream()
			.flatMap((filter) -> LoginFilter.of(filter).stream())
			.filter((login) -> !login.endsInSignIn());
	}

	Stream<LoginFilter> undeclaredLogins() {
		return ownLogins().filter((login) -> !this.allowed.contains(login.mechanism()));
	}

	/** Basic and Digest authenticate each request anew. */
	boolean maySaveLogins() {
		return !Set.of(LoginMechanism.HTTP_BASIC, LoginMechanism.HTTP_DIGEST).containsAll(this.allowed);
	}

	<T> Stream<T> filtersOf(Class<T> type) {
		return this.filters.stream().filter(type::isInstance).map(type::cast);
	}

	boolean has(Class<? extends Filter> type) {
		return filtersOf(type).findAny().isPresent();
	}

}
