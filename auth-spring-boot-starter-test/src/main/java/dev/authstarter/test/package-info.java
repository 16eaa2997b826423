/**
 * Test support for applications that use the starter.
 * <p>
 * Add {@code dev.authstarter:auth-spring-boot-starter-test} with the scope {@code test}.
 * It includes Spring Boot's test starters for Spring MVC and Spring Security.
 * <table class="striped">
 * <caption>Common tasks</caption>
 * <tr>
 * <th>To</th>
 * <th>Do this</th>
 * </tr>
 * <tr>
 * <td>Send a MockMvc request as a user</td>
 * <td>Use {@link AuthRequests}.</td>
 * </tr>
 * <tr>
 * <td>Run a whole test method or class as a user</td>
 * <td>Use {@link WithAuthSession}.</td>
 * </tr>
 * <tr>
 * <td>Test {@code @StepUp} and multi-factor rules</td>
 * <td>Use {@link SignedIn}.</td>
 * </tr>
 * <tr>
 * <td>Test {@code @AllowImpersonation} rules</td>
 * <td>Use {@link AuthRequests#impersonation} or {@link WithAuthSession#actor}.</td>
 * </tr>
 * <tr>
 * <td>Read a magic link or one-time code</td>
 * <td>Inject {@link Mailbox}.</td>
 * </tr>
 * <tr>
 * <td>Call a running server as a user</td>
 * <td>Send the result of {@code sessions.create(record)} as a bearer token.</td>
 * </tr>
 * <tr>
 * <td>Let a session expire</td>
 * <td>Declare a {@code Clock} bean that the test can advance.</td>
 * </tr>
 * <tr>
 * <td>Unit-test a {@code SignInHandler}</td>
 * <td>Build the identity with {@code Identity.withSubject("42").provider("github")}, and
 * mock {@code SignIn}.</td>
 * </tr>
 * <tr>
 * <td>Test your own {@code AuthStore}</td>
 * <td>Extend {@link AuthStoreContract}.</td>
 * </tr>
 * </table>
 *
 * <h2>Slice tests</h2>
 * <p>
 * A {@code @WebMvcTest} enforces the same access rules as production, and needs no keys,
 * store, mail server or secrets. If you have your own {@code SecurityFilterChain},
 * {@code @Import} its configuration.
 * <p>
 * Use a slice or the whole application to test that requests are rejected. <strong>A
 * standalone {@code MockMvc} ignores {@code @StepUp} and lets an impersonation
 * write</strong>, and if the request has no session, it binds an {@code @AuthSession}
 * parameter from the query string.
 *
 * <h2>Tests of the whole application</h2>
 * <ul>
 * <li>A {@code @SpringBootTest} replaces the embedded store with an in-memory store,
 * unless the test itself sets {@code auth.store.path}. Other store types are used as
 * configured.</li>
 * <li>The start-up checks for a deployed application are skipped, even with the
 * production base URL. An {@code auth.secret} whose placeholder cannot be resolved is
 * ignored.</li>
 * <li>The import from OpenAuth is switched off, so that no test reads production users by
 * accident.</li>
 * <li>Properties that the test itself sets override all of these defaults.</li>
 * <li>Tests that share an application context also share the mailbox and the rate limits,
 * so give each test its own email address.</li>
 * </ul>
 */
@NullMarked
package dev.authstarter.test;

import org.jspecify.annotations.NullMarked;
