package dev.authstarter.test;

import dev.authstarter.session.SessionType;
import dev.authstarter.session.internal.SessionAuthentication;
import dev.authstarter.session.internal.VerifiedSession;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.convert.DurationStyle;
import org.springframework.context.ApplicationContext;
import org.springframework.security.core.context.SecurityContext;
import org.springframework.security.core.context.SecurityContextImpl;
import org.springframework.security.test.context.support.WithSecurityContextFactory;
import org.springframework.util.Assert;

/** Builds the security context of a {@link WithAuthSession} test. */
final class WithAuthSessionFactory implements WithSecurityContextFactory<WithAuthSession> {

	private final ApplicationContext context;

	WithAuthSessionFactory(ApplicationContext context) {
		this.context = context;
	}

	@Override
	public SecurityContext createSecurityContext(WithAuthSession annotation) {
		Class<?> type = annotation.type();
		SessionType name = type.getAnnotation(SessionType.class);
		Assert.notNull(name,
				() -> "The type of @WithAuthSession must be a @SessionType record, but is " + type.getName());
		Object record = TestSessions.codec(type, this.context)
			.decode(name.value(), annotation.properties())
			.orElseThrow(() -> new IllegalArgumentException(
					"The properties of @WithAuthSession cannot be read as %s. They must be a JSON object with every required component, but are: %s"
						.formatted(type.getSimpleName(), annotation.properties())));
		return new SecurityContextImpl(new SessionAuthentication(session(record, annotation)));
	}

	private VerifiedSession<?> session(Object record, WithAuthSession annotation) {
		SignedIn signedIn = signedIn(annotation);
		if (annotation.actor().isEmpty()) {
			return TestSessions.create(record, signedIn, this.context);
		}
		Assert.isNull(signedIn,
				"@WithAuthSession cannot combine actor with signedInAgo, amr or secondFactor, because an impersonation has no sign-in");
		return TestSessions.impersonation(record, annotation.actor(), this.context);
	}

	private static @Nullable SignedIn signedIn(WithAuthSession annotation) {
		String ago = annotation.signedInAgo();
		if (ago.isEmpty() && annotation.amr().length == 0 && !annotation.secondFactor()) {
			return null;
		}
		SignedIn when = ago.isEmpty() ? SignedIn.justNow() : SignedIn.ago(DurationStyle.detectAndParse(ago));
		SignedIn first = (annotation.amr().length > 0) ? when.by(annotation.amr()) : when;
		return annotation.secondFactor() ? first.withSecondFactor() : first;
	}

}
