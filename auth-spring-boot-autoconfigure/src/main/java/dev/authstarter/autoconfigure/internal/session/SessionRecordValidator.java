package dev.authstarter.autoconfigure.internal.session;

import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;

import jakarta.validation.Validator;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationContext;
import org.springframework.util.Assert;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.validation.beanvalidation.SpringValidatorAdapter;

/** Checks a record's Bean Validation constraints, if the application has a validator. */
public final class SessionRecordValidator implements Consumer<Object> {

	private final Supplier<Optional<Validator>> validator;

	public SessionRecordValidator(ApplicationContext context) {
		ObjectProvider<Validator> validators = context.getBeanProvider(Validator.class);
		this.validator = SingletonSupplier.of(() -> Optional.ofNullable(validators.getIfUnique())
			.filter(SessionRecordValidator::works)
			.or(() -> validators.orderedStream().filter(SessionRecordValidator::works).findFirst()));
	}

	/**
	 * With the API but no implementation, Spring MVC registers a validator that does
	 * nothing.
	 */
	private static boolean works(Validator validator) {
		return !(validator instanceof SpringValidatorAdapter adapter) || adapter.supports(Object.class);
	}

	@Override
	public void accept(Object record) {
		List<String> violations = this.validator.get()
			.stream()
			.flatMap((present) -> present.validate(record).stream())
			.map((violation) -> violation.getPropertyPath() + " " + violation.getMessage())
			.sorted()
			.toList();
		Assert.isTrue(violations.isEmpty(),
				() -> record.getClass().getName() + " is not valid: " + String.join("; ", violations));
	}

}
