package dev.authstarter.provider.springsecurity.internal;

import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.util.NoSuchElementException;

import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;

/**
 * Tells a store that rejects a user from one that has failed. When in doubt it has
 * failed, so that an outage signs nobody out.
 */
final class UserStoreFailures {

	private UserStoreFailures() {
	}

	/**
	 * Besides Spring Security's exceptions, it knows those that applications let escape
	 * for an unknown user: from {@code Optional.get}, {@code queryForObject} and JPA's
	 * {@code getSingleResult}.
	 */
	static boolean isRejection(@Nullable Throwable failure) {
		if (failure instanceof AuthenticationServiceException) {
			return isRejection(failure.getCause());
		}
		return failure instanceof AuthenticationException || failure instanceof NoSuchElementException
				|| failure instanceof EmptyResultDataAccessException
				|| (failure != null && failure.getClass().getName().equals("jakarta.persistence.NoResultException"));
	}

	/**
	 * Whether no connection was made, so that the store cannot have seen the password.
	 */
	static boolean isUnreachable(Throwable failure) {
		Throwable cause = NestedExceptionUtils.getMostSpecificCause(failure);
		return cause instanceof ConnectException || cause instanceof NoRouteToHostException
				|| cause instanceof UnknownHostException;
	}

}
