package dev.authstarter.account.internal;

import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import java.util.regex.Pattern;

import dev.authstarter.account.AccountData;

import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.core.Ordered;
import org.springframework.util.function.SingletonSupplier;

/**
 * The {@link AccountData} beans, in the order in which an account is deleted. They are
 * resolved at first use, since they may depend on {@code Accounts}.
 */
public final class AccountDataBeans {

	private static final Pattern INTERNAL_PACKAGE = Pattern.compile("dev\\.authstarter\\..*\\.internal(\\..*)?");

	private final Supplier<List<AccountData>> beans;

	public AccountDataBeans(ObjectProvider<AccountData> beans) {
		this.beans = SingletonSupplier.of(() -> beans.orderedStream()
			.sorted(Comparator.<AccountData, Boolean>comparing(CredentialAccountData.class::isInstance)
				.thenComparing(AccountDataBeans::asksToBeLast))
			.toList());
	}

	/** Spring gives the lowest precedence to beans without an order too. */
	private static boolean asksToBeLast(AccountData data) {
		return data instanceof Ordered ordered && ordered.getOrder() == Ordered.LOWEST_PRECEDENCE;
	}

	public List<AccountData> all() {
		return this.beans.get();
	}

	public List<AccountData> builtIn() {
		return all().stream().filter(AccountDataBeans::isBuiltIn).toList();
	}

	public static boolean isBuiltIn(AccountData data) {
		return INTERNAL_PACKAGE.matcher(AopProxyUtils.ultimateTargetClass(data).getPackageName()).matches();
	}

}
