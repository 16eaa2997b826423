package dev.authstarter.migration.internal;

import java.time.Clock;
import java.time.Duration;
import java.util.List;

import dev.authstarter.issuer.internal.Client;
import dev.authstarter.issuer.internal.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.Grant;
import dev.authstarter.issuer.internal.IssuerSettings;
import dev.authstarter.issuer.internal.RefreshTokenCodec;
import dev.authstarter.issuer.internal.RefreshTokenRotation;
import dev.authstarter.session.internal.SessionRow;

/** Builds the session that an OpenAuth refresh token stands for. */
record ImportedSessionFactory(RefreshTokenCodec refreshTokens, IssuerSettings settings, Clock clock) {

	/**
	 * Where both OpenAuth and this issuer specify a lifetime, the shorter one applies.
	 */
	SessionRow create(OpenAuthRefreshToken token, Client client, String properties) {
		long now = this.clock.instant().getEpochSecond();
		long expiry = token.expiry().getEpochSecond();
		long issued = (token.refreshSeconds() > 0 && token.entry().expiry() != null)
				? Math.max(0, Math.min(now, expiry - token.refreshSeconds())) : now;
		long refresh = shorter(token.refreshSeconds(), this.settings.refreshTtl());
		// The default maximum lifetime must not reject a token that OpenAuth would
		// accept.
		long allowed = this.settings.maxLifetimeSet() ? this.settings.maxLifetime().toSeconds() - (now - issued)
				: refresh;
		long left = Math.min(Math.min(expiry - now, refresh), allowed);
		CodeOrRefreshToken parsed = this.refreshTokens.parse(token.text()).orElseThrow();
		Grant grant = new RefreshTokenRotation(parsed.generation(), this.refreshTokens.hash(parsed), List.of())
			.applyTo(Grant.forClient(client).withRefreshTtl(Duration.ofSeconds(refresh)));
		return new SessionRow(parsed.sessionId(), token.subject(), token.type(), properties, SessionRow.Delivery.CLIENT,
				shorter(token.accessSeconds(), this.settings.accessTtl()), issued, now, now + left,
				new SessionRow.Source(null, client.id(), null), null, grant.values());
	}

	private static long shorter(long theirs, Duration ours) {
		return (theirs > 0) ? Math.min(theirs, ours.toSeconds()) : ours.toSeconds();
	}

}
