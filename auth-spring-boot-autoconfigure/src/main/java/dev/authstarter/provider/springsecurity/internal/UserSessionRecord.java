package dev.authstarter.provider.springsecurity.internal;

import java.util.List;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.authstarter.provider.springsecurity.UserDetailsSession;
import dev.authstarter.session.SessionSubject;
import dev.authstarter.session.SessionType;
import org.jspecify.annotations.Nullable;

/**
 * The token's properties for a {@link UserDetailsSession}.
 *
 * @param subject {@code <provider>:<id>}
 * @param store see {@link DirectoryUser#store()}
 * @param authoritySet set if {@link AuthoritySets} has the authorities instead
 */
@SessionType("spring-security")
@JsonInclude(JsonInclude.Include.NON_NULL)
record UserSessionRecord(@SessionSubject String subject, String username, List<String> authorities, String store,
		@Nullable String authoritySet) implements UserDetailsSession {

	@Override
	public String provider() {
		return this.subject.substring(0, this.subject.indexOf(':'));
	}

	String id() {
		return this.subject.substring(this.subject.indexOf(':') + 1);
	}

	boolean isReloadable() {
		return DirectoryUser.isReloadable(this.store);
	}

	boolean hasNameAsPrincipal() {
		return this.store.endsWith(DirectoryUser.NAME_PRINCIPAL);
	}

}
