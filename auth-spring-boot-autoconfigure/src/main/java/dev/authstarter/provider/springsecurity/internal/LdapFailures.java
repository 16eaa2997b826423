package dev.authstarter.provider.springsecurity.internal;

import javax.naming.AuthenticationException;
import javax.naming.AuthenticationNotSupportedException;
import javax.naming.InvalidNameException;
import javax.naming.NameNotFoundException;
import javax.naming.NamingException;
import javax.naming.NoPermissionException;
import javax.naming.OperationNotSupportedException;
import javax.naming.directory.InvalidAttributeValueException;

import org.springframework.dao.IncorrectResultSizeDataAccessException;
import org.springframework.ldap.support.LdapUtils;

/**
 * Classifies a directory's errors by their LDAP result code, since Spring Security's
 * exceptions do not tell a wrong password from an outage in every case.
 */
final class LdapFailures {

	private LdapFailures() {
	}

	/**
	 * Whether a failed sign-in was the user's fault. The provider for Active Directory
	 * reports a search that times out as bad credentials. The other providers report an
	 * internal error for a name that is ambiguous or makes no valid DN, and for the
	 * constraint violation by which 389 Directory Server refuses a locked user.
	 */
	static boolean isRejection(RuntimeException failure) {
		NamingException cause = UserStoreFailures.findCause(failure, NamingException.class).orElse(null);
		if (cause == null) {
			return UserStoreFailures.isRejection(failure)
					|| UserStoreFailures.findCause(failure, IncorrectResultSizeDataAccessException.class).isPresent();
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
		return UserStoreFailures.findCause(failure, NamingException.class)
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

}
