package dev.authstarter.provider.springsecurity.internal;

import java.io.InterruptedIOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.SocketException;
import java.net.UnknownHostException;
import java.sql.SQLRecoverableException;
import java.sql.SQLTransientException;
import java.util.List;
import java.util.NoSuchElementException;
import java.util.Optional;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;

import org.springframework.core.NestedExceptionUtils;
import org.springframework.dao.DataAccessResourceFailureException;
import org.springframework.dao.EmptyResultDataAccessException;
import org.springframework.dao.TransientDataAccessException;
import org.springframework.security.authentication.AuthenticationServiceException;
import org.springframework.security.core.AuthenticationException;
import org.springframework.transaction.CannotCreateTransactionException;

/**
 * Tells a store that rejects a user from one that has failed. When in doubt it has
 * failed, so that an outage signs nobody out.
 */
final class UserStoreFailures {

	private static final Log logger = LogFactory.getLog(UserStoreFailures.class);

	private static final int MAX_DEPTH = 20;

	private static final List<Class<? extends Throwable>> OUTAGES = List.of(DataAccessResourceFailureException.class,
			TransientDataAccessException.class, CannotCreateTransactionException.class, SQLTransientException.class,
			SQLRecoverableException.class, SocketException.class, InterruptedIOException.class,
			UnknownHostException.class);

	private UserStoreFailures() {
	}

	/** Logs the whole message, because that of an outage is truncated. */
	static RuntimeException misconfigured(String message) {
		logger.error(message);
		return new IllegalStateException(message);
	}

	/** Many services catch every exception and report it as an unknown user. */
	static boolean isUnknownUser(RuntimeException failure) {
		return isRejection(failure) && OUTAGES.stream().allMatch((type) -> findCause(failure, type).isEmpty());
	}

	static <T extends Throwable> Optional<T> findCause(Throwable failure, Class<T> type) {
		Throwable cause = failure;
		for (int depth = 0; cause != null && depth < MAX_DEPTH; depth++) {
			if (type.isInstance(cause)) {
				return Optional.of(type.cast(cause));
			}
			cause = cause.getCause();
		}
		return Optional.empty();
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
