package dev.authstarter.signin.internal;

import java.time.Duration;

import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInResult;
import org.jspecify.annotations.Nullable;

import org.springframework.util.Assert;

/** The session that the handler asked for. A null value means the configured default. */
public record SessionRequest(Object record, @Nullable String subject, @Nullable Duration ttl,
		@Nullable Duration refreshTtl, @Nullable String target, SessionRow.@Nullable Delivery delivery,
		boolean factorRequired) implements SignInResult.NewSession {

	@Override
	public NewSession subject(String subject) {
		Assert.hasText(subject, "A session's subject must not be empty");
		return new SessionRequest(this.record, subject, this.ttl, this.refreshTtl, this.target, this.delivery,
				this.factorRequired);
	}

	@Override
	public NewSession ttl(Duration ttl) {
		return new SessionRequest(this.record, this.subject, ttl, this.refreshTtl, this.target, this.delivery,
				this.factorRequired);
	}

	@Override
	public NewSession refreshTtl(Duration ttl) {
		return new SessionRequest(this.record, this.subject, this.ttl, ttl, this.target, this.delivery,
				this.factorRequired);
	}

	@Override
	public NewSession redirectTo(String target) {
		return new SessionRequest(this.record, this.subject, this.ttl, this.refreshTtl, target, this.delivery,
				this.factorRequired);
	}

	@Override
	public NewSession asCookie() {
		return deliveredAs(SessionRow.Delivery.COOKIE);
	}

	@Override
	public NewSession asParameter() {
		return deliveredAs(SessionRow.Delivery.TOKEN);
	}

	@Override
	public NewSession requireSecondFactor() {
		return new SessionRequest(this.record, this.subject, this.ttl, this.refreshTtl, this.target, this.delivery,
				true);
	}

	private NewSession deliveredAs(SessionRow.Delivery chosen) {
		return new SessionRequest(this.record, this.subject, this.ttl, this.refreshTtl, this.target, chosen,
				this.factorRequired);
	}

}
