package dev.authstarter.web;

import dev.authstarter.signin.SignInPolicy;

/**
 * Adds variables, markup and Content Security Policy sources to the pages of the auth
 * routes:
 *
 * <pre class="code">
 * &#64;Bean
 * PageCustomizer inviteCodeField() {
 *     // Renders templates/auth-starter/invite-code.html inside each form that sends a message.
 *     return (page) -&gt; page.addSection(PageContext.Slot.MESSAGE_FORM, "invite-code");
 * }
 * </pre>
 *
 * Every bean of this type is called, in order, each time an HTML page is rendered. It is
 * not called for a JSON response or for a page that {@code auth.ui.pages} replaces, and a
 * client can omit any field, so enforce a field with a {@link SignInPolicy}. An exception
 * fails the request, so do not let one escape: customizers also run for the error page
 * while the store is down, and for recovery codes, which are shown only once.
 */
@FunctionalInterface
public interface PageCustomizer {

	/** Customizes one rendering of one page. */
	void customize(PageContext page);

}
