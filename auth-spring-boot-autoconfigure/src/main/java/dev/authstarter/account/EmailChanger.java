package dev.authstarter.account;

import java.util.Optional;

import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/**
 * Changes an email address in your own user table, once the user has verified the new one
 * on the account page. {@code auth.account.actions: [change-email]} requires one bean of
 * this type.
 *
 * <pre class="code">
 * &#64;Bean
 * EmailChanger emailChanger(UserRepository users) {
 *     return (subject, oldEmail, newEmail) -&gt; {
 *         if (users.existsByEmailAndIdNot(newEmail, subject)) {
 *             return EmailChanger.Result.refuse("That address belongs to another user.");
 *         }
 *         users.updateEmail(subject, newEmail);
 *         return EmailChanger.Result.changed();
 *     };
 * }
 * </pre>
 *
 * @see AccountData#changeEmail
 */
@FunctionalInterface
public interface EmailChanger {

	/**
	 * Stores the new address, or refuses it. It is called before the starter moves the
	 * password and passkeys, and a refusal leaves the account as it was.
	 * <p>
	 * <strong>It must be idempotent.</strong> If it throws, or if the store fails
	 * afterwards, it is called again with the same arguments, and your table may already
	 * have the new address.
	 * @param subject the subject of the user's session
	 * @param oldEmail the address that the user has signed in with, in lower case
	 * @param newEmail the address that the user has just verified, in lower case
	 * @return the result; never {@code null}
	 */
	Result change(String subject, String oldEmail, String newEmail);

	/** Whether an {@link EmailChanger} has changed the address. */
	final class Result {

		private static final Result CHANGED = new Result(null);

		private final @Nullable String reason;

		private Result(@Nullable String reason) {
			this.reason = reason;
		}

		/**
		 * Reports that your table has the new address.
		 * @return the result
		 */
		public static Result changed() {
			return CHANGED;
		}

		/**
		 * Refuses the change, with the error code {@code rejected}.
		 * @param reason the text that the user sees, or a message key for it
		 * @return the result
		 */
		public static Result refuse(String reason) {
			Assert.hasText(reason, "The reason for refusing an email address must not be blank");
			return new Result(reason);
		}

		/**
		 * Returns why the change was refused.
		 * @return the reason, or empty if the address was changed
		 */
		public Optional<String> refusal() {
			return Optional.ofNullable(this.reason);
		}

	}

}
