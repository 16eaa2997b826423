package dev.authstarter.provider.springsecurity.internal;

import java.util.Optional;

import javax.naming.AuthenticationException;
import javax.naming.AuthenticationNotSupportedException;
import javax.naming.InvalidNameException;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.naming.NoPermissionException;
import javax.naming.OperationNotSupportedException;
import javax.naming.directory.InvalidAttributeValueException;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.ldap.support.LdapUtils;

/**
 * Classifies a directory's errors by their LDAP result code, since Spring Security's
 * exceptions do not tell a wrong password from an outage in every case.
 */
final class LdapFailures {

	private static final Log logger = LogFactory.getLog(LdapFailures.class);

	private static final int MAX_DEPTH = 20;

	private LdapFailures() {
	}

	/**
	 * Whether a failed sign-in was the user's fault. The provider for Active Directory
	 * reports a search that times out as bad credentials. The other providers report an
	 * internal error for a name that is ambiguous or makes no valid DN, and for the
	 * constraint violation by which 389 Directory Server refuses a locked user.
	 */
	static boolean isRejection(RuntimeException failure) {
		NamingException cause = find(failure, NamingException.class).orElse(null);
		if (cause == null) {
			return UserStoreFailures.isRejection(failure)
					|| find(failure, IncorrectResultSizeDataAccessException.class).isPresent();
		}
		if (cause instanceof InvalidNameException || cause instanceof InvalidAttributeValueException) {
			return true;
		}
		return UserStoreFailures.isRejection(failure) && (cause instanceof AuthenticationException
				|| cause instanceof OperationNotSupportedException || cause instanceof NameNotFoundException);
	}

	/**
	 * Whether the directory answered, but does not allow the search. OpenLDAP then says
	 * that the base does not exist, and Active Directory reports an operations error.
	 */
	static boolean isRefusal(RuntimeException failure) {
		return find(failure, NamingException.class)
			.filter((cause) -> cause instanceof NoPermissionException || cause instanceof NameNotFoundException
					|| cause instanceof AuthenticationNotSupportedException
					|| cause instanceof OperationNotSupportedException
					|| String.valueOf(cause.getMessage()).startsWith("[LDAP: error code 1 "))
			.isPresent();
	}

	/** For a directory that hides entries without saying so. */
	static RuntimeException refusal(String message) {
		return LdapUtils.convertLdapException(new NoPermissionException(message));
	}

	/** Logs the whole message, because that of an outage is truncated. */
	static RuntimeException misconfigured(String message) {
		logger.error(message);
		return new IllegalStateException(message);
	}

	private static <T extends Throwable> Optional<T> find(Throwable failure, Class<T> type) {
		Throwable cause = failure;
		for (int depth = 0; cause != null && depth < MAX_DEPTH; depth++) {
			if (type.isInstance(cause)) {
				return Optional.of(type.cast(cause));
			}
			cause = cause.getCause();
		}
		return Optional.empty();
	}

}
