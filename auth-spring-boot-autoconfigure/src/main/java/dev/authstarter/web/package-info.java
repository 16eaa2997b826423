/**
 * Integration with Spring Security and Spring MVC, and customisation of the built-in
 * pages.
 * <table class="striped">
 * <caption>Where to start</caption>
 * <tr>
 * <th>To</th>
 * <th>Use</th>
 * </tr>
 * <tr>
 * <td>Accept sessions in your own {@code SecurityFilterChain}, or look up public paths,
 * authorities and CSRF rules</td>
 * <td>{@link AuthConfigurer}</td>
 * </tr>
 * <tr>
 * <td>Add a field, script or variable to a built-in page</td>
 * <td>{@link PageCustomizer}, {@link PageContext}</td>
 * </tr>
 * <tr>
 * <td>Follow a {@code redirect_to} parameter safely</td>
 * <td>{@link Redirects}</td>
 * </tr>
 * <tr>
 * <td>Choose the sign-in methods that re-authentication offers</td>
 * <td>{@link AccountMethods}</td>
 * </tr>
 * </table>
 *
 * <h2>Your application's beans and settings</h2>
 * <p>
 * The starter does not change your {@code DataSource}, Flyway, Jackson or Thymeleaf
 * configuration, and is not affected by it. It does use your {@code Clock},
 * {@code MessageSource}, {@code LocaleResolver}, {@code Validator},
 * {@code PasswordEncoder} and {@code JavaMailSender}. If you have several beans of one of
 * these types, mark one as {@code @Primary}.
 * <table class="striped">
 * <caption>Working with other features</caption>
 * <tr>
 * <th>Your application has</th>
 * <th>Behaviour</th>
 * </tr>
 * <tr>
 * <td>Static pages, JSPs or other views</td>
 * <td>The Thymeleaf view resolver that comes with the starter handles only view names for
 * which a template exists.</td>
 * </tr>
 * <tr>
 * <td>{@code spring.mvc.servlet.path: /app}</td>
 * <td>The starter's routes stay at {@code /auth}. Include {@code /app} in
 * {@code auth.public-paths} and in a session type's {@code paths}.</td>
 * </tr>
 * <tr>
 * <td>Its own properties under {@code auth}</td>
 * <td>If start-up reports such a property as a misspelt setting, list it in
 * {@code auth.application-keys}. A property with exactly the name of a setting is read as
 * that setting.</td>
 * </tr>
 * <tr>
 * <td>Lazy initialization</td>
 * <td>The starter's beans and your security filter chains are still created at
 * start-up.</td>
 * </tr>
 * <tr>
 * <td>Data in the {@code HttpSession}</td>
 * <td>It ends when its user is no longer signed in. See
 * {@link dev.authstarter.web.AuthConfigurer AuthConfigurer}.</td>
 * </tr>
 * <tr>
 * <td>A management port</td>
 * <td>The same security filter chains protect it.</td>
 * </tr>
 * <tr>
 * <td>No web server</td>
 * <td>Set {@code spring.main.web-application-type: none}.
 * {@link dev.authstarter.session.Sessions Sessions} still works.</td>
 * </tr>
 * <tr>
 * <td>Spring's cache support</td>
 * <td>The starter depends on Caffeine, which Spring Boot prefers to Cache2k and to its
 * simple cache. Set {@code spring.cache.type} to keep your cache provider.</td>
 * </tr>
 * <tr>
 * <td>WebFlux</td>
 * <td>Only {@code Sessions} works. Leave the starter out, and verify its tokens as an
 * OAuth 2.0 resource server.</td>
 * </tr>
 * </table>
 *
 * <h2>The built-in pages</h2>
 * <p>
 * The pages follow the system's light or dark mode, fit a phone screen, work without
 * JavaScript (except for passkeys), load nothing from third parties, and pass axe-core's
 * WCAG 2.2 AA rules.
 * <ul>
 * <li>In {@code auth.ui.theme}, {@code logo}, {@code primary} and {@code background} each
 * take one value, or separate {@code light} and {@code dark} values. Quote colours in
 * YAML, and check their contrast yourself.</li>
 * <li>Fonts and style sheets must come from your own origin, unless you
 * {@linkplain PageContext#allow allow another origin}.</li>
 * <li>Providers are listed in the order of the configuration, followed by your own
 * {@code Provider} beans. {@code display-name} renames a provider. {@code hidden: true}
 * removes it from the list, but its routes still work.</li>
 * </ul>
 *
 * <h2>Languages</h2>
 * <p>
 * Pages, error messages and emails are translated into {@code ar}, {@code de},
 * {@code en}, {@code es}, {@code fr}, {@code hi}, {@code id}, {@code it}, {@code ja},
 * {@code ko}, {@code nl}, {@code pl}, {@code pt} (Brazil), {@code ru}, {@code tr},
 * {@code uk} and {@code zh-Hans}. Only English is used unless {@code auth.ui.languages}
 * lists languages or is {@code all}. The translations are model-labelled: no native
 * speaker has checked them.
 * <p>
 * A request gets the first of these languages that is listed, or into which you have
 * translated the messages yourself:
 * <ol>
 * <li>A language in the {@code ui_locales} parameter, from an OAuth client or a link such
 * as {@code /auth?ui_locales=de}. It applies to the whole sign-in flow.</li>
 * <li>The locale that your {@code LocaleResolver} chooses.</li>
 * <li>A language in the {@code Accept-Language} header.</li>
 * <li>The first language in the list. That is English for {@code all}, and German for
 * {@code de, all}.</li>
 * </ol>
 * <p>
 * {@code de-CH} matches {@code de}, but {@code zh-TW} does not match {@code zh-Hans}. No
 * language is stored for a user, so an email is written in the language of the request
 * that caused it. Text that is meant for programs is always in English.
 *
 * <h2>Overriding messages</h2>
 * <p>
 * To replace or translate a message, define its key in your own {@code MessageSource}.
 * The keys are in {@code dev/authstarter/web/messages.properties} in the jar.
 *
 * <pre class="code">
 * auth.chooser.title=Welcome back
 * </pre>
 * <ul>
 * <li>A key in your base {@code messages.properties} applies to every language. To change
 * only English, use {@code messages_en.properties}. Spring Boot loads that file only if
 * the base file exists.</li>
 * <li>A language that you translate yourself need not be listed or built in. Without
 * {@code auth.ui.languages}, your {@code LocaleResolver} alone chooses the language, and
 * missing keys fall back to English.</li>
 * <li>A message that has arguments, such as <code>{0}</code>, is a {@code MessageFormat}
 * pattern, so double its apostrophes.</li>
 * <li>Plurals use ICU's syntax: <code>{0,plural,one{# day} other{# days}}</code>. Arabic,
 * Polish, Russian and Ukrainian have their CLDR plural categories. Other languages have
 * {@code one}, {@code other} and exact values such as {@code =2}.</li>
 * <li>A message that takes a number of minutes has a second key that ends in
 * {@code .hours}, which is used from two hours upwards. Override both keys.</li>
 * </ul>
 *
 * <h2>Overriding templates</h2>
 * <p>
 * A Thymeleaf template in {@code src/main/resources/templates/auth-starter/} replaces the
 * built-in template of the same name. Start from a copy of the original, which is in
 * {@code templates/auth-starter/defaults/} in the jar. {@link PageContext#model()} lists
 * the variables.
 * <ul>
 * <li>Each page has its own file. {@code layout.html} and {@code style.css} are shared by
 * all pages.</li>
 * <li>The files whose names end in {@code parts.html} contain shared form fields. The
 * {@code mail} and {@code notice} files are the emails.</li>
 * <li>An inline script or style needs <code>th:attr="nonce=${nonce}"</code>, or the
 * Content Security Policy blocks it.</li>
 * <li>To support a {@linkplain PageContext.Slot slot} in your template, render it like
 * this:</li>
 * </ul>
 *
 * <pre class="code">
 * &lt;th:block th:replace="~{sections :: slot('FORM')}" /&gt;
 * </pre>
 *
 * <h2>Duplicate submits, Back and reload</h2>
 * <p>
 * If a user presses a button twice or opens a magic link in two tabs, the second request
 * gets the response to the first. This works for one minute and on any node. Only one
 * message is sent, and the {@code SignInHandler} runs once.
 * <ul>
 * <li>Your own form that posts to the starter's routes counts as a duplicate if it is
 * submitted unchanged within three seconds. If the form has a field {@code auth_form}
 * with a new random value each time it is rendered, the three-second limit does not
 * apply.</li>
 * <li>Your own controllers are not covered: see
 * {@link dev.authstarter.session.SessionContext#replace SessionContext.replace}.</li>
 * <li>With {@code auth.client.issuer}, a repeated callback is recognised only if it
 * reaches the same node.</li>
 * <li>A browser's form is answered with a 303 redirect, so reload and Back show the same
 * page again. The exception is recovery codes, which Back does not show again.</li>
 * <li>A URL fragment, as in {@code /orders#/5}, survives the sign-in if a built-in page
 * was shown and JavaScript is enabled.</li>
 * </ul>
 */
@NullMarked
package dev.authstarter.web;

import org.jspecify.annotations.NullMarked;
