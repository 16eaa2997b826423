package dev.authstarter.authorizedclient.internal;

import dev.authstarter.internal.ConditionProperties;

import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches if any provider has {@code store-tokens: true}. */
@ConditionProperties("auth.providers.<name>.store-tokens")
final class OnStoreTokensCondition implements Condition {

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		return !StoreTokensProperties.entries(context.getEnvironment()).isEmpty();
	}

}
