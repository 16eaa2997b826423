package dev.authstarter.test;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.List;

import dev.authstarter.session.SessionTypes;
import dev.authstarter.session.Sessions;
import dev.authstarter.session.internal.Actor;
import dev.authstarter.session.internal.Assurance;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.VerifiedSession;
import dev.authstarter.session.internal.cookie.LocalCookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.verification.SessionVerifier;
import org.jspecify.annotations.Nullable;

import org.springframework.context.ApplicationContext;
import org.springframework.util.Assert;

/** Makes the session of a record without a request. */
final class TestSessions {

	private TestSessions() {
	}

	static VerifiedSession<?> create(Object record, @Nullable SignedIn signedIn, ApplicationContext context) {
		if (context.getBeanProvider(SessionIssuer.class).getIfAvailable() != null) {
			return context.getBean(SessionVerifier.class)
				.verify(token(record, signedIn, SessionRow.Delivery.COOKIE, context))
				.orElseThrow();
		}
		return unstored(record, (signedIn != null) ? signedIn.at(now(context)) : Assurance.NONE, null, context);
	}

	static VerifiedSession<?> impersonation(Object record, String actor, ApplicationContext context) {
		Assert.hasText(actor, "The actor of an impersonation must not be blank");
		return unstored(record, Assurance.NONE, new Actor(actor, ""), context);
	}

	private static VerifiedSession<?> unstored(Object record, Assurance assurance, @Nullable Actor actor,
			ApplicationContext context) {
		SessionCodec.Encoded encoded = codec(record.getClass(), context).encode(record);
		Instant now = now(context);
		return new VerifiedSession<>(encoded.type(), record, encoded.subject(), "", now, now.plus(Duration.ofHours(1)),
				List.of(), assurance, actor);
	}

	static String token(Object record, @Nullable SignedIn signedIn, SessionRow.Delivery delivery,
			ApplicationContext context) {
		if (signedIn == null) {
			return (delivery == SessionRow.Delivery.COOKIE) ? context.getBean(LocalCookieSessions.class).create(record)
					: context.getBean(Sessions.class).create(record);
		}
		SessionIssuer issuer = context.getBean(SessionIssuer.class);
		SessionRow row = issuer.draft(record, null, null, delivery,
				SessionRow.Source.APPLICATION.with(signedIn.at(now(context))));
		issuer.save(row);
		return issuer.token(row);
	}

	private static Instant now(ApplicationContext context) {
		return context.getBeanProvider(Clock.class).getIfUnique(Clock::systemUTC).instant();
	}

	/** A test of a service alone may have no auto-configuration. */
	static SessionCodec codec(Class<?> type, ApplicationContext context) {
		return context.getBeanProvider(SessionCodec.class)
			.getIfAvailable(() -> new SessionCodec(SessionTypes.of(type), (record) -> {
			}));
	}

}
