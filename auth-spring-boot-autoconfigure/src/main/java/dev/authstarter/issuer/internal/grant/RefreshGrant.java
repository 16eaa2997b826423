package dev.authstarter.issuer.internal.grant;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.issuer.internal.IssuerSettings;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAuthentication;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.Leases;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.token.ClientTokens;
import dev.authstarter.issuer.internal.token.Rotation;
import dev.authstarter.issuer.internal.token.Ticket;
import dev.authstarter.issuer.internal.token.Tickets;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.RecordRefresh;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.store.StoreUnavailableException;
import jakarta.servlet.http.HttpServletRequest;

/**
 * {@code refresh_token} (RFC 6749 §6), with rotation and detection of reuse (RFC 9700
 * §4.14.2).
 */
public final class RefreshGrant extends TokenGrant {

	private final RotatedRows rotated;

	private final ClientAuthentication authentication;

	private final Tickets tickets;

	private final ClientTokens tokens;

	private final SessionRows rows;

	private final RecordRefresh records;

	private final ResourceRules resources;

	private final Leases leases;

	private final IssuerSettings settings;

	private final Clock clock;

	public RefreshGrant(ClientAuthentication authentication, Tickets tickets, ClientTokens tokens, SessionRows rows,
			RecordRefresh records, ResourceRules resources, Leases leases, IssuerSettings settings, Clock clock) {
		this.resources = resources;
		this.leases = leases;
		this.authentication = authentication;
		this.tickets = tickets;
		this.tokens = tokens;
		this.rows = rows;
		this.records = records;
		this.settings = settings;
		this.clock = clock;
		this.rotated = new RotatedRows(clock);
	}

	@Override
	public GrantType type() {
		return GrantType.REFRESH_TOKEN;
	}

	@Override
	public AccessTokenResponse redeem(HttpServletRequest request, OAuthParameters form) {
		Optional<Client> caller = this.authentication.identify(request, form);
		Ticket ticket = this.tickets.open(form.require("refresh_token"))
			.filter((found) -> !found.isCode())
			.orElseThrow(RefreshGrant::unknown);

		// Losing the race means that the ticket is spent by now, so the second try writes
		// nothing.
		return withoutReading(ticket, caller, form, request).or(() -> attempt(ticket, caller, form, request))
			.or(() -> attempt(ticket, caller, form, request))
			.orElseThrow(() -> new StoreUnavailableException("A session's row keeps changing", null));
	}

	/** Empty unless the row is still as this node wrote it. */
	private Optional<AccessTokenResponse> withoutReading(Ticket ticket, Optional<Client> caller, OAuthParameters form,
			HttpServletRequest request) {
		try {
			return this.rotated.take(ticket).flatMap((guess) -> attempt(guess, ticket, caller, form, request));
		}
		catch (OAuthException ex) {
			// Only the stored row can say why.
			return Optional.empty();
		}
	}

	private Optional<AccessTokenResponse> attempt(Ticket ticket, Optional<Client> caller, OAuthParameters form,
			HttpServletRequest request) {
		return attempt(this.rows.find(ticket.sessionId()).orElseThrow(RefreshGrant::unknown), ticket, caller, form,
				request);
	}

	private Optional<AccessTokenResponse> attempt(SessionRows.Stored stored, Ticket ticket, Optional<Client> caller,
			OAuthParameters form, HttpServletRequest request) {
		Grant grant = Grant.of(stored.row()).orElseThrow(RefreshGrant::unknown);
		Client client = this.authentication.holder(caller, grant, request).require(type());
		Rotation rotation = Rotation.of(grant);
		Instant now = this.clock.instant();
		boolean spent = ticket.generation() < rotation.generation();
		if (spent && !rotation.mayShowAgain(ticket, now)) {
			this.rows.revoke(ticket.sessionId(), SessionRevokedEvent.Reason.REUSED);
			throw OAuthException.invalidGrant("The refresh token was used before, so its session has been revoked");
		}
		if (!this.tickets.leadsTo(ticket, rotation)
				|| now.getEpochSecond() >= stored.row().renewedAt() + grant.refreshTtl()) {
			throw unknown();
		}
		Grant paid = this.resources.stillAllowed(grant.narrowedTo(this.resources.narrowing(grant, form, client)), form,
				client);
		Ticket successor = this.tickets.successor(ticket);
		if (!spent) {
			Duration reuse = grant.isThirdParty() ? this.settings.thirdPartyReuse() : this.settings.reuse();
			return renew(stored, nextRecord(stored.row()),
					rotation.advance(this.tickets.hash(successor), now, reuse).into(grant), paid, successor);
		}
		return repeat(stored, grant, paid, successor);
	}

	/**
	 * Answers a spent token within its reuse window. The window may outlast the access
	 * token, and the application is asked before a new one is issued.
	 */
	private Optional<AccessTokenResponse> repeat(SessionRows.Stored stored, Grant grant, Grant paid, Ticket successor) {
		SessionRow row = stored.row();
		if (this.clock.instant().getEpochSecond() >= row.renewedAt() + row.ttl()) {
			SessionCodec.Encoded record = nextRecord(row);
			if (!record.type().equals(row.type()) || !record.properties().equals(row.properties())) {
				return renew(stored, record, grant, paid, successor);
			}
		}
		return Optional.of(reply(row, paid, successor));
	}

	private SessionCodec.Encoded nextRecord(SessionRow row) {
		return this.records.next(row)
			.orElseThrow(() -> OAuthException.invalidGrant("The application has ended the session"));
	}

	private Optional<AccessTokenResponse> renew(SessionRows.Stored stored, SessionCodec.Encoded record, Grant grant,
			Grant paid, Ticket successor) {
		SessionRow next = this.tokens.rotated(stored.row(), record, grant);
		this.leases.extend(next, grant);
		// Signed first, so that a failure to sign does not spend the ticket.
		AccessTokenResponse reply = reply(next, paid, successor);
		if (!this.rows.replace(stored, next)) {
			return Optional.empty();
		}
		// For a session that has ended, no refresher may be asked, and no lease or note
		// extended.
		if (!this.records.asksApplication() && !grant.isThirdParty() && next.source().browser() == null
				&& !this.settings.reuse().isZero()) {
			this.rotated.put(next);
		}
		this.rows.announceRefresh(next);
		return Optional.of(reply);
	}

	private AccessTokenResponse reply(SessionRow row, Grant grant, Ticket successor) {
		return new AccessTokenResponse(
				new Tokens(this.tokens.access(row, grant, successor.generation()), new RefreshToken(successor.text())));
	}

	private static OAuthException unknown() {
		return OAuthException.invalidGrant("The refresh token is unknown, expired or revoked");
	}

}
