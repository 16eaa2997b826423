package dev.authstarter.provider.springsecurity.internal;

import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.transaction.support.TransactionSynchronizationManager;
import org.springframework.util.ClassUtils;

/**
 * Detects JPA, with which a principal must not be loaded on demand. In the request's
 * persistence context it would be a managed entity, whose changes are saved unasked, and
 * a query from an auditing callback would start another flush.
 *
 * @param factoryType null if the application has no {@code EntityManagerFactory} bean
 */
record PersistenceContexts(@Nullable Class<?> factoryType) {

	private static final String FACTORY = "jakarta.persistence.EntityManagerFactory";

	static PersistenceContexts of(ApplicationContext context) {
		if (!ClassUtils.isPresent(FACTORY, context.getClassLoader())) {
			return new PersistenceContexts(null);
		}
		Class<?> type = ClassUtils.resolveClassName(FACTORY, context.getClassLoader());
		return new PersistenceContexts((context.getBeanNamesForType(type).length > 0) ? type : null);
	}

	boolean areInUse() {
		return this.factoryType != null;
	}

	/** Whether the current thread has a persistence context. */
	boolean isOpen() {
		Class<?> type = this.factoryType;
		return type != null
				&& TransactionSynchronizationManager.getResourceMap().keySet().stream().anyMatch(type::isInstance);
	}

}
