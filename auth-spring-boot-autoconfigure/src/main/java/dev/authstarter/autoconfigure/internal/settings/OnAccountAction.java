package dev.authstarter.autoconfigure.internal.settings;

import java.util.Set;

import dev.authstarter.internal.ConditionProperties;

import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.context.annotation.Condition;
import org.springframework.context.annotation.ConditionContext;
import org.springframework.core.type.AnnotatedTypeMetadata;

/**
 * Matches if {@code auth.account.actions} lists an action. Each action has a class of its
 * own, so that an ahead-of-time build can check it.
 */
public abstract class OnAccountAction implements Condition {

	private static final String PROPERTY = "auth.account.actions";

	private final AccountProperties.Action action;

	private OnAccountAction(AccountProperties.Action action) {
		this.action = action;
	}

	@Override
	public boolean matches(ConditionContext context, AnnotatedTypeMetadata metadata) {
		return Binder.get(context.getEnvironment())
			.bind(PROPERTY, Bindable.setOf(AccountProperties.Action.class))
			.orElseGet(Set::of)
			.contains(this.action);
	}

	@ConditionProperties(PROPERTY)
	public static final class ChangePassword extends OnAccountAction {

		public ChangePassword() {
			super(AccountProperties.Action.CHANGE_PASSWORD);
		}

	}

	@ConditionProperties(PROPERTY)
	public static final class ChangeEmail extends OnAccountAction {

		public ChangeEmail() {
			super(AccountProperties.Action.CHANGE_EMAIL);
		}

	}

	@ConditionProperties(PROPERTY)
	public static final class Export extends OnAccountAction {

		public Export() {
			super(AccountProperties.Action.EXPORT);
		}

	}

	@ConditionProperties(PROPERTY)
	public static final class Delete extends OnAccountAction {

		public Delete() {
			super(AccountProperties.Action.DELETE);
		}

	}

}
