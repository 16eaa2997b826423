package dev.authstarter.web.internal.security;

import java.util.List;

/**
 * The login URL of an application that has moved from {@code formLogin}. While this bean
 * exists, the application's chains keep the behaviour that it relied on.
 *
 * @param path the path inside the application, such as {@code /login}
 * @param signInPages the paths of the application's own pages in {@code auth.ui.pages}
 */
public record LoginPage(String path, List<String> signInPages) {
}
