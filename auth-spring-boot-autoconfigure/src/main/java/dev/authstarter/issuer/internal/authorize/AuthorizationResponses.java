package dev.authstarter.issuer.internal.authorize;

import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;

import com.nimbusds.oauth2.sdk.AuthorizationCode;
import com.nimbusds.oauth2.sdk.AuthorizationErrorResponse;
import com.nimbusds.oauth2.sdk.AuthorizationResponse;
import com.nimbusds.oauth2.sdk.AuthorizationSuccessResponse;
import com.nimbusds.oauth2.sdk.id.Issuer;
import com.nimbusds.oauth2.sdk.id.State;
import com.nimbusds.oauth2.sdk.token.BearerAccessToken;
import dev.authstarter.internal.Site;
import dev.authstarter.internal.Urls;
import dev.authstarter.issuer.internal.client.Grant;
import dev.authstarter.issuer.internal.protocol.OAuthException;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.issuer.internal.token.CodeOrRefreshToken;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.internal.token.RefreshTokenRotation;
import dev.authstarter.session.internal.SessionRow;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.Reply;
import dev.authstarter.signin.internal.SessionRequest;
import dev.authstarter.signin.internal.flow.ClientFlowHandler;
import org.jspecify.annotations.Nullable;

import org.springframework.util.StringUtils;

/** Sends the browser back to a client whose redirect URI has been accepted. */
public final class AuthorizationResponses implements ClientFlowHandler {

	static final long CODE_SECONDS = 60;

	/** In a third party's request: the only {@code sub} that may get a code. */
	public static final String PAIRWISE_SUBJECT = "pairwise_subject";

	private final ClientTokenService tokens;

	private final RefreshTokenCodec refreshTokens;

	private final Site site;

	public AuthorizationResponses(ClientTokenService tokens, RefreshTokenCodec refreshTokens, Site site) {
		this.tokens = tokens;
		this.refreshTokens = refreshTokens;
		this.site = site;
	}

	/**
	 * The session's row is stored at once, with the code's lifetime. So a code needs no
	 * entry of its own, and revoking a subject's sessions reaches unspent codes too.
	 */
	@Override
	public Reply onSuccess(Map<String, String> clientRequest, SessionRequest sessionRequest, SessionRow.Source source,
			Consumer<SessionRow> beforeIssue) {
		Grant asked = redirectingGrant(clientRequest);
		SessionRow row = this.tokens.draft(sessionRequest, source, asked);
		String hinted = asked.get(asked.isThirdParty() ? Grant.PAIRWISE_SUBJECT : Grant.SUBJECT);
		if (hinted != null && !hinted.equals(this.tokens.subject(row, asked))) {
			return refuse(asked,
					new OAuthException("login_required", "Somebody else signed in than id_token_hint names"));
		}
		AuthorizationCode code = null;
		BearerAccessToken access = null;
		if (asked.has(Grant.IMPLICIT)) {
			access = this.tokens.accessToken(row, asked, 0);
		}
		else {
			CodeOrRefreshToken codeOrRefreshToken = this.refreshTokens.newCode(row.id(), asked.isThirdParty());
			Grant grant = new RefreshTokenRotation(0, this.refreshTokens.hash(codeOrRefreshToken), List.of())
				.applyTo(Grant.of(row).orElseThrow());
			row = row.withGrant(grant.values(), row.createdAt() + CODE_SECONDS);
			code = new AuthorizationCode(codeOrRefreshToken.value());
		}
		beforeIssue.accept(row);
		this.tokens.save(row);
		return redirect(asked,
				new AuthorizationSuccessResponse(target(asked), code, access, state(asked), issuer(), null));
	}

	@Override
	public Reply onError(Map<String, String> clientRequest, String code, @Nullable String reason) {
		return refuse(redirectingGrant(clientRequest),
				new OAuthException(standard(code), StringUtils.hasText(reason) ? reason : code));
	}

	/** A flow without a redirect URI belongs to a grant that has since been disabled. */
	private static Grant redirectingGrant(Map<String, String> clientRequest) {
		Grant grant = new Grant(clientRequest);
		if (!grant.has(Grant.REDIRECT_URI)) {
			throw new SignInException(ErrorCodes.FLOW_EXPIRED, "The grant type that began this flow is off");
		}
		return grant;
	}

	Reply refuse(Grant asked, OAuthException refusal) {
		return redirect(asked,
				new AuthorizationErrorResponse(target(asked), refusal.error(), state(asked), issuer(), null));
	}

	/**
	 * The nearest of the codes in RFC 6749 §4.1.2.1. Ours goes along as the description.
	 */
	private static String standard(String code) {
		return switch (code) {
			case ErrorCodes.INVALID_REQUEST, ErrorCodes.REQUEST_TOO_LARGE, ErrorCodes.UNKNOWN_PROVIDER ->
				ErrorCodes.INVALID_REQUEST;
			case ErrorCodes.UNAVAILABLE, ErrorCodes.TOO_MANY_REQUESTS -> ErrorCodes.UNAVAILABLE;
			case ErrorCodes.SESSION_TOO_LARGE, "invalid_id_token" -> ErrorCodes.SERVER_ERROR;
			default -> (ErrorCodes.status(code) >= 500) ? ErrorCodes.SERVER_ERROR : ErrorCodes.ACCESS_DENIED;
		};
	}

	/**
	 * The redirect URI is kept letter for letter, which Nimbus's own {@code toURI} does
	 * not do.
	 */
	private static Reply redirect(Grant asked, AuthorizationResponse response) {
		Map<String, String> parameters = new TreeMap<>();
		response.toParameters().forEach((name, values) -> parameters.put(name, values.get(0)));
		String uri = asked.require(Grant.REDIRECT_URI);
		return new Reply.Redirect(
				asked.has(Grant.FRAGMENT) ? uri + "#" + Urls.query(parameters) : Urls.withQuery(uri, parameters));
	}

	private static URI target(Grant asked) {
		return URI.create(asked.require(Grant.REDIRECT_URI));
	}

	private static @Nullable State state(Grant asked) {
		return State.parse(asked.get(Grant.STATE));
	}

	private Issuer issuer() {
		return new Issuer(this.site.issuer());
	}

}
