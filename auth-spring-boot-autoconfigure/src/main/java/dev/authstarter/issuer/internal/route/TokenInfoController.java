package dev.authstarter.issuer.internal.route;

import java.time.Clock;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

import com.nimbusds.oauth2.sdk.Scope;
import com.nimbusds.oauth2.sdk.TokenIntrospectionSuccessResponse;
import com.nimbusds.oauth2.sdk.id.Audience;
import com.nimbusds.oauth2.sdk.id.ClientID;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.Subject;
import com.nimbusds.oauth2.sdk.token.AccessTokenType;
import dev.authstarter.internal.Bytes;
import dev.authstarter.issuer.internal.OAuthException;
import dev.authstarter.issuer.internal.OAuthParameters;
import dev.authstarter.issuer.internal.client.Client;
import dev.authstarter.issuer.internal.client.ClientAuthentication;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.token.Aliases;
import dev.authstarter.issuer.internal.token.Rotation;
import dev.authstarter.issuer.internal.token.ThirdPartyTokens;
import dev.authstarter.issuer.internal.token.Ticket;
import dev.authstarter.issuer.internal.token.Tickets;
import dev.authstarter.session.SessionRevokedEvent;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.session.internal.check.SessionVerifier;
import dev.authstarter.session.internal.check.TokenClaims;
import dev.authstarter.session.internal.row.SessionRows;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.web.internal.resource.ResourceToken;
import dev.authstarter.web.internal.route.Callers;
import jakarta.servlet.http.HttpServletRequest;
import tools.jackson.databind.util.RawValue;

import org.springframework.http.ResponseEntity;
import org.springframework.stereotype.Controller;
import org.springframework.web.bind.annotation.PostMapping;

/** What a client can ask about a token, or do to it: introspection and revocation. */
@Controller
@Callers(Callers.Scripts.OF_ANY_SITE)
public final class TokenInfoController extends OAuthController {

	private final ClientAuthentication authentication;

	private final SessionVerifier verifier;

	private final Optional<ThirdPartyTokens> thirdParties;

	private final Aliases aliases;

	private final Tickets tickets;

	private final SessionRows rows;

	private final Clock clock;

	public TokenInfoController(ClientAuthentication authentication, SessionVerifier verifier,
			Optional<ThirdPartyTokens> thirdParties, Aliases aliases, Tickets tickets, SessionRows rows, Clock clock) {
		this.thirdParties = thirdParties;
		this.aliases = aliases;
		this.authentication = authentication;
		this.verifier = verifier;
		this.tickets = tickets;
		this.rows = rows;
		this.clock = clock;
	}

	/**
	 * RFC 7009. Either token ends the whole session, and one that is no good already is
	 * no error.
	 */
	@PostMapping("/revoke")
	Reply revoke(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		Optional<Client> caller = this.authentication.identify(request, form);
		String token = form.require("token");
		refreshToken(token).map(Ticket::sessionId)
			.or(() -> accessToken(token).map(TokenClaims::sessionId))
			.flatMap(this::row)
			.or(() -> rowOfNewest(token))
			.ifPresent((row) -> {
				this.authentication.holder(caller,
						Grant.of(row).orElseThrow(() -> OAuthException.invalidGrant("It was not issued to a client")),
						request);
				this.rows.revokeAlone(row.id(), SessionRevokedEvent.Reason.SIGNED_OUT);
			});
		return new Reply.Entity(ResponseEntity.ok().build());
	}

	/**
	 * A client that signs out after a pause holds an expired access token. An earlier
	 * one, as from a log, ends nothing.
	 */
	private Optional<SessionRow> rowOfNewest(String accessToken) {
		return (ResourceToken.seemsOne(accessToken) ? this.thirdParties.flatMap((tokens) -> tokens.claims(accessToken))
				: this.verifier.claims(accessToken))
			.flatMap((claims) -> row(claims.sessionId())
				.filter((row) -> row.grant() != null && row.renewedAt() == claims.issuedAt()));
	}

	/** RFC 7662. It reads the row itself, so it sees a revocation on any node at once. */
	@PostMapping("/introspect")
	@Callers(Callers.Scripts.NONE)
	Reply introspect(HttpServletRequest request) {
		OAuthParameters form = OAuthParameters.ofForm(request);
		Client caller = this.authentication.requireSecret(request, form);
		String token = form.require("token");
		return Reply.json(refreshToken(token).flatMap((ticket) -> describe(ticket, caller))
			.or(() -> accessToken(token).flatMap((claims) -> describe(claims, caller)))
			.orElseGet(() -> new TokenIntrospectionSuccessResponse.Builder(false))
			.build()
			.toJSONObject());
	}

	/** A third party learns only of its own tokens, and nothing of the record. */
	private Optional<TokenIntrospectionSuccessResponse.Builder> describe(TokenClaims claims, Client caller) {
		return row(claims.sessionId())
			.filter((row) -> !caller.isThirdParty() || caller.id().equals(row.source().clientId()))
			.map((row) -> {
				TokenIntrospectionSuccessResponse.Builder answer = active(row, caller, claims.scopes(),
						claims.issuedAt(), claims.expiresAt())
					.tokenType(AccessTokenType.BEARER)
					.issuer(new Issuer(claims.issuer()))
					.audience(Audience.create(claims.audiences()));
				if (caller.isThirdParty()) {
					return answer;
				}
				if (Grant.of(row).filter(Grant::isThirdParty).isPresent()) {
					// Other tokens say this themselves.
					Map<String, Object> assurance = new LinkedHashMap<>();
					claims.assurance().addTo(assurance);
					assurance.forEach(answer::parameter);
				}
				return answer.parameter("type", claims.type())
					.parameter("properties", new RawValue(claims.properties()));
			});
	}

	/**
	 * Only for its own client, so that an API cannot take a refresh token for an access
	 * token.
	 */
	private Optional<TokenIntrospectionSuccessResponse.Builder> describe(Ticket ticket, Client caller) {
		return row(ticket.sessionId()).flatMap((row) -> Grant.of(row)
			.filter((grant) -> grant.clientId().equals(caller.id()))
			.filter((grant) -> Bytes.sameSecret(Rotation.of(grant).hash(), this.tickets.hash(ticket)))
			.filter((grant) -> this.clock.instant().getEpochSecond() < row.renewedAt() + grant.refreshTtl())
			.map((grant) -> active(row, caller, grant.scopes(), row.renewedAt(),
					Math.min(row.renewedAt() + grant.refreshTtl(), row.expiresAt()))));
	}

	private TokenIntrospectionSuccessResponse.Builder active(SessionRow row, Client caller, List<String> scopes,
			long issuedAt, long expiresAt) {
		return new TokenIntrospectionSuccessResponse.Builder(true)
			.subject(new Subject(
					caller.isThirdParty() ? this.thirdParties.orElseThrow().subject(row, caller.id()) : row.subject()))
			.clientID(Grant.of(row).map(Grant::clientId).map(ClientID::new).orElse(null))
			.scope(scopes.isEmpty() ? null : Scope.parse(scopes))
			.parameter("iat", issuedAt)
			.parameter("exp", expiresAt)
			.parameter("sid", caller.isThirdParty() ? this.aliases.session(row.id()) : row.id());
	}

	private Optional<TokenClaims> accessToken(String token) {
		return ResourceToken.seemsOne(token) ? thirdPartys(token) : this.verifier.inspect(token);
	}

	private Optional<TokenClaims> thirdPartys(String token) {
		return this.thirdParties.flatMap((tokens) -> tokens.inspect(token));
	}

	private Optional<Ticket> refreshToken(String token) {
		return this.tickets.open(token).filter((ticket) -> !ticket.isCode());
	}

	private Optional<SessionRow> row(String sessionId) {
		return this.rows.find(sessionId).map(SessionRows.Stored::row);
	}

}
