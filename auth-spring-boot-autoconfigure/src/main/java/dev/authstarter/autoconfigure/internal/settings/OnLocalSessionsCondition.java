package dev.authstarter.autoconfigure.internal.settings;

import dev.authstarter.internal.ConditionProperties;

import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/** Matches unless the application is a client, which has neither store nor keys. */
@ConditionProperties("auth.client.issuer")
public final class OnLocalSessionsCondition implements Condition {

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		return !Settings.isClient(context.getEnvironment());
	}

}
