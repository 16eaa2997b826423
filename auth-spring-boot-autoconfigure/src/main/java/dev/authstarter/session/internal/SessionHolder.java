package dev.authstarter.session.internal;

import org.jspecify.annotations.Nullable;

/** The request attribute that holds the request's session. */
public interface SessionHolder {

	String ATTRIBUTE = SessionHolder.class.getName();

	@Nullable VerifiedSession<?> session();

}
