package dev.authstarter.internal;

import java.util.Optional;

import org.springframework.beans.factory.BeanFactory;
import org.springframework.beans.factory.NoUniqueBeanDefinitionException;

/**
 * Finds the application's bean of a type, where it would be wrong to guess among several.
 */
public final class UniqueBean {

	private UniqueBean() {
	}

	/**
	 * Stops start-up if there are several, and none is primary.
	 * @param user what needs it, as the subject of a sentence
	 */
	public static <T> Optional<T> find(Class<T> type, BeanFactory beans, String user) {
		try {
			return Optional.ofNullable(beans.getBeanProvider(type).getIfAvailable());
		}
		catch (NoUniqueBeanDefinitionException ex) {
			throw new SetupException("%s needs one %s, but there are several: %s.".formatted(user, type.getSimpleName(),
					ex.getBeanNamesFound()), "Mark the one to use as @Primary.");
		}
	}

}
