package dev.authstarter.provider.springsecurity.internal;

import java.lang.reflect.Modifier;
import java.security.Principal;
import java.util.UUID;

import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.core.NativeDetector;
import org.springframework.objenesis.SpringObjenesis;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.core.AuthenticatedPrincipal;
import org.springframework.security.core.Authentication;
import org.springframework.security.core.CredentialsContainer;
import org.springframework.security.core.userdetails.UserDetails;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/** Handles principals of the application's own classes. */
final class Principals {

	private static final Log logger = LogFactory.getLog(Principals.class);

	private static final SpringObjenesis OBJENESIS = new SpringObjenesis();

	private Principals() {
	}

	/**
	 * Spring Security falls back on the principal's {@code toString()}, which may differ
	 * at each sign-in or show a password hash, and so cannot become a subject.
	 */
	static String requireName(Authentication authentication) {
		Object principal = authentication.getPrincipal();
		boolean named = principal instanceof UserDetails || principal instanceof AuthenticatedPrincipal
				|| principal instanceof Principal || principal instanceof CharSequence || principal instanceof Number
				|| principal instanceof UUID;
		if (!named && ClassUtils.getMethod(authentication.getClass(), "getName")
			.getDeclaringClass() == AbstractAuthenticationToken.class) {
			throw UserStoreFailures.misconfigured(("A sign-in was refused, because its principal has no user name. "
					+ "Let %s implement AuthenticatedPrincipal or UserDetails")
				.formatted((principal != null) ? principal.getClass().getName() : "the principal"));
		}
		return authentication.getName();
	}

	/**
	 * Erases a copy, because the original may be in the application's cache, and is then
	 * what the user's next password is compared with.
	 */
	static Object withoutCredentials(CredentialsContainer principal) {
		// In a native image, the fields that reflection does not show would stay empty.
		CredentialsContainer result = NativeDetector.inNativeImage() ? principal : copyOf(principal);
		result.eraseCredentials();
		return result;
	}

	private static CredentialsContainer copyOf(CredentialsContainer principal) {
		try {
			CredentialsContainer copy = OBJENESIS.newInstance(principal.getClass());
			ReflectionUtils.doWithFields(principal.getClass(), (field) -> {
				ReflectionUtils.makeAccessible(field);
				field.set(copy, field.get(principal));
			}, (field) -> !Modifier.isStatic(field.getModifiers()));
			return copy;
		}
		catch (RuntimeException ex) {
			logger.trace("A principal cannot be copied, so its own credentials are erased", ex);
			return principal;
		}
	}

}
