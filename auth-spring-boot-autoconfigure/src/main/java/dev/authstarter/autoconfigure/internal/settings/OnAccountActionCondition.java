package dev.authstarter.autoconfigure.internal.settings;

import java.util.Set;
import java.util.stream.Stream;

import dev.authstarter.internal.ConditionProperties;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * The condition behind {@link ConditionalOnAccountAction}.
 */
@ConditionProperties("auth.account.actions")
final class OnAccountActionCondition implements Condition {

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		Set<AccountProperties.Action> listed = Binder.get(context.getEnvironment())
			.bind("auth.account.actions", Bindable.setOf(AccountProperties.Action.class))
			.orElseGet(Set::of);
		return Stream.of(metadata.getAnnotations().get(ConditionalOnAccountAction.class).synthesize().value())
			.anyMatch(listed::contains);
	}

}
