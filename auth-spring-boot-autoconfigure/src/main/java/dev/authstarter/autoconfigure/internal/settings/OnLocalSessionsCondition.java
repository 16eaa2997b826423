package dev.authstarter.autoconfigure.internal.settings;

import dev.authstarter.internal.ConditionProperties;

import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;
import org.springframework.util.StringUtils;

/** Matches unless the application is a client, which has neither store nor keys. */
@ConditionProperties("auth.client.issuer")
public final class OnLocalSessionsCondition implements Condition {

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		return !StringUtils
			.hasText(Binder.get(context.getEnvironment()).bind("auth.client.issuer", String.class).orElse(""));
	}

}
