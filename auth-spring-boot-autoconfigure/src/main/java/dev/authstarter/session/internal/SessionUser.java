package dev.authstarter.session.internal;

import java.util.Collection;
import java.util.function.Supplier;

/**
 * The user whom Spring Security sees in place of a session's record and subject.
 *
 * @param principal called at most once, when the principal is first asked for. It may
 * throw {@link PrincipalUnavailableException}
 */
public record SessionUser(String name, Collection<String> authorities, Supplier<Object> principal) {
}
