package dev.authstarter.web.internal.httpsession;

import java.util.List;
import java.util.function.Supplier;

import dev.authstarter.internal.SpringFields;
import jakarta.servlet.http.HttpServletRequest;
import jakarta.servlet.http.HttpServletResponse;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.security.web.SecurityFilterChain;
import org.springframework.security.web.csrf.CsrfFilter;
import org.springframework.security.web.csrf.CsrfTokenRepository;
import org.springframework.util.function.SingletonSupplier;

/**
 * Replaces the browser's CSRF tokens when its user changes, as Spring Security's own
 * login and logout do. The auth routes have a chain of their own, so this reaches into
 * the application's.
 */
final class CsrfTokenRenewal {

	private final Supplier<List<CsrfTokenRepository>> repositories;

	CsrfTokenRenewal(ObjectProvider<SecurityFilterChain> chains) {
		this.repositories = SingletonSupplier.of(() -> chains.orderedStream()
			.flatMap((chain) -> chain.getFilters().stream())
			.filter(CsrfFilter.class::isInstance)
			.map((filter) -> SpringFields.get(filter, "tokenRepository", CsrfTokenRepository.class))
			.distinct()
			.toList());
	}

	/** A browser without a token gets none, and so no {@code HttpSession} either. */
	void renew(HttpServletRequest request, HttpServletResponse response) {
		for (CsrfTokenRepository repository : this.repositories.get()) {
			if (repository.loadToken(request) != null) {
				repository.saveToken(repository.generateToken(request), request, response);
			}
		}
	}

}
