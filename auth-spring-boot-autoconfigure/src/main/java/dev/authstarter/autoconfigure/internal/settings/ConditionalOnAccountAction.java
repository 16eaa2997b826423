package dev.authstarter.autoconfigure.internal.settings;

import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

import org.springframework.context.annotation.Conditional;

/**
 * Matches if {@code auth.account.actions} lists any of the given actions.
 */
@Target({ ElementType.TYPE, ElementType.METHOD })
@Retention(RetentionPolicy.RUNTIME)
@Conditional(OnAccountActionCondition.class)
public @interface ConditionalOnAccountAction {

	AccountProperties.Action[] value();

}
