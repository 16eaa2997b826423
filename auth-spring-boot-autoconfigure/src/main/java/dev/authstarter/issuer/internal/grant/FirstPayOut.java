package dev.authstarter.issuer.internal.grant;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.AccessTokenResponse;
import com.nimbusds.oauth2.sdk.GrantType;
import com.nimbusds.oauth2.sdk.token.RefreshToken;
import com.nimbusds.oauth2.sdk.token.Tokens;
import dev.authstarter.issuer.ListedClient;
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.client.Leases;
import dev.authstarter.issuer.internal.client.ResourceRules;
import dev.authstarter.issuer.internal.token.ClientTokens;
import dev.authstarter.issuer.internal.token.Rotation;
import dev.authstarter.issuer.internal.token.Ticket;
import dev.authstarter.issuer.internal.token.Tickets;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.row.SessionRows;

/** Pays out a session's first tokens, for a code or a device. */
public final class FirstPayOut {

	private final Tickets tickets;

	private final ClientTokens tokens;

	private final SessionRows rows;

	private final ResourceRules resources;

	private final Leases leases;

	public FirstPayOut(Tickets tickets, ClientTokens tokens, SessionRows rows, ResourceRules resources, Leases leases) {
		this.tickets = tickets;
		this.tokens = tokens;
		this.rows = rows;
		this.resources = resources;
		this.leases = leases;
	}

	/** Empty if another request got there first. */
	Optional<AccessTokenResponse> of(SessionRows.Stored stored, Ticket code, Client client, OAuthParameters form) {
		SessionRow row = stored.row();
		boolean refreshes = client.mayUse(GrantType.REFRESH_TOKEN);
		Grant allowed = this.resources.stillAllowed(Grant.of(row).orElseThrow(), form, client);
		// With no refresh token, the session ends with its access token.
		Grant grant = refreshes ? allowed : allowed.withRefreshTtl(Duration.ofSeconds(1));
		Ticket refresh = this.tickets.successor(code);
		Grant kept = new Rotation(refresh.generation(), this.tickets.hash(refresh), List.of())
			.into(grant.with(Grant.NONCE, null).flag(Grant.BACKCHANNEL, getsLogoutTokens(client, grant)));
		SessionRow next = this.tokens.rotated(row,
				new SessionCodec.Encoded(row.type(), row.properties(), row.subject()), kept);
		this.leases.extend(next, grant);
		Tokens paid = new Tokens(this.tokens.access(next, grant, refresh.generation()),
				refreshes ? new RefreshToken(refresh.text()) : null);
		Map<String, Object> idToken = grant.scopes().contains("openid")
				? Map.of("id_token", this.tokens.idToken(next, grant, client)) : Map.of();
		return this.rows.replace(stored, next) ? Optional.of(new AccessTokenResponse(paid, idToken)) : Optional.empty();
	}

	private static boolean getsLogoutTokens(Client client, Grant grant) {
		ListedClient listing = client.listing();
		return !grant.isThirdParty() && grant.scopes().contains("openid") && listing != null
				&& listing.backchannelLogoutUri().isPresent();
	}

}
