package dev.authstarter.accountdata.internal;

import java.lang.reflect.Method;

import dev.authstarter.account.AccountData;
import dev.authstarter.account.internal.AccountDataBeans;
import dev.authstarter.autoconfigure.internal.check.Deployment;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.signin.SignInHandler;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.UserStoreProvider;
import dev.authstarter.signin.internal.completion.DefaultSignInHandler;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;

import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.core.NativeDetector;
import org.springframework.util.ReflectionUtils;

/**
 * Requires an application that has its own users to take part in their deletion.
 * Otherwise a deletion would only remove the account's MFA.
 */
record ApplicationDataCheck(ObjectProvider<SignInHandler> handlers, ProviderRegistry providers,
		ObjectProvider<AccountData> accountData, Deployment deployment) implements SmartInitializingSingleton {

	private static final Log logger = LogFactory.getLog(ApplicationDataCheck.class);

	private static final String PROBLEM = "auth.account.actions lists delete, but no AccountData bean deletes the application's own user. "
			+ "The user could sign in to the same account again, without MFA.";

	private static final String FIX = "Declare an AccountData bean whose delete(subject) removes the user. "
			+ "If the application stores nothing about its users, leave that method's body empty.";

	@Override
	public void afterSingletonsInstantiated() {
		if (hasOwnUsers() && this.accountData.stream().noneMatch(ApplicationDataCheck::deletesApplicationData)) {
			Settings.require(!this.deployment.isProduction(), PROBLEM, FIX);
			logger.warn(PROBLEM + " This stops start-up in production. " + FIX);
		}
	}

	private boolean hasOwnUsers() {
		return this.handlers.stream().anyMatch((handler) -> !(handler instanceof DefaultSignInHandler))
				|| this.providers.all().stream().anyMatch(UserStoreProvider.class::isInstance);
	}

	private static boolean deletesApplicationData(AccountData data) {
		if (AccountDataBeans.isBuiltIn(data)) {
			return false;
		}
		// A native image may have no reflection data for the class.
		Method delete = ReflectionUtils.findMethod(AopProxyUtils.ultimateTargetClass(data), "delete", String.class);
		return NativeDetector.inNativeImage() || (delete != null && delete.getDeclaringClass() != AccountData.class);
	}

}
