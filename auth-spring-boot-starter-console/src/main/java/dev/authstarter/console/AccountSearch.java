package dev.authstarter.console;

import java.util.List;
import java.util.Optional;

import org.springframework.util.Assert;

/**
 * Connects the support console to your user table. Declare one bean.
 *
 * <pre class="code">
 * &#64;Component
 * record CustomerSearch(CustomerRepository customers) implements AccountSearch {
 *
 *     &#64;Override
 *     public List&lt;Match&gt; search(String text, int limit) {
 *         return this.customers.findByNameContaining(text, Limit.of(limit))
 *             .stream()
 *             .map((customer) -&gt; new Match(customer.id(), customer.name()))
 *             .toList();
 *     }
 *
 *     &#64;Override
 *     public Optional&lt;User&gt; findSessionRecord(String subject) {
 *         return this.customers.findById(subject).map(Customer::toSession);
 *     }
 *
 * }
 * </pre>
 * <p>
 * Without this bean, staff find an account only by its exact subject, email address,
 * phone number or user name, and cannot impersonate. If a method throws, the console
 * shows an error and changes nothing.
 */
public interface AccountSearch {

	/**
	 * Returns the accounts that match what a member of staff has typed, best first.
	 * @param text user input, stripped and never blank. Bind it as a query parameter
	 * @param limit the number of matches after which the console ignores the rest
	 */
	List<Match> search(String text, int limit);

	/**
	 * Returns the {@link dev.authstarter.session.SessionType SessionType} record that the
	 * subject would get at a sign-in now. The console impersonates with it, and reads its
	 * authorities to tell whether the subject is a member of staff. It is also called for
	 * the signed-in member of staff on each request, so a withdrawn role counts at once.
	 * <p>
	 * Return the record for a disabled user too. Its
	 * {@link dev.authstarter.session.SessionSubject SessionSubject} must equal
	 * {@code subject}, or the console refuses every action on that account.
	 * @param subject user input, which may be in any format
	 * @return the record, or empty if you do not know the subject
	 */
	Optional<?> findSessionRecord(String subject);

	/**
	 * An account in a search result.
	 *
	 * @param subject the subject of the account's sessions
	 * @param name the text to show for it, such as a name and an email address
	 */
	record Match(String subject, String name) {

		/**
		 * Creates a match.
		 * @throws IllegalArgumentException if the subject is empty
		 */
		public Match {
			Assert.hasLength(subject, "The subject of a match must not be empty");
		}

	}

}
