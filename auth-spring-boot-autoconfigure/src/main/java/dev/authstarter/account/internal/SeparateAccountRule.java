package dev.authstarter.account.internal;

/**
 * A bean that keeps a subject out of its address's account, because something other than
 * that address protects it. It matters only without a {@code SignInHandler}.
 */
@FunctionalInterface
public interface SeparateAccountRule {

	boolean isSeparate(String subject, String address);

}
