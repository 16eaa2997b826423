package dev.authstarter.factor.internal;

import java.util.List;
import java.util.Locale;
import java.util.Map;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.internal.Reply;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;

/**
 * WebAuthn registration and authentication. There is a bean only while passkeys are on.
 * Verification reads the form field {@code credential}, and throws
 * {@code SignInException} on failure.
 */
public interface PasskeyCeremonies {

	boolean canRegister(SessionRow row);

	Map<String, Object> creationOptions(SessionRow row, FactorOwner owner);

	/** Returns the new passkey, which is not yet stored. */
	Passkey verifyRegistration(SessionRow row, HttpServletRequest request, Locale locale);

	/** With none allowed, the user may choose any discoverable credential. */
	Reply requestOptions(Flow flow, List<Passkey> allowed);

	/** With no expected owner, the passkey itself identifies the user. */
	Passkey verifyAssertion(Flow flow, @Nullable FactorOwner expected);

}
