package dev.authstarter.saml.internal;

import java.security.PrivateKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Supplier;

import dev.authstarter.enterprise.Connection;
import dev.authstarter.enterprise.Connections;
import dev.authstarter.enterprise.internal.FederatedUser;
import dev.authstarter.enterprise.internal.IdentityProviderClient;
import dev.authstarter.internal.Bytes;
import dev.authstarter.internal.ConcurrencyLimiter;
import dev.authstarter.internal.Urls;
import dev.authstarter.internal.http.Requests;
import dev.authstarter.internal.remote.CachedDocument;
import dev.authstarter.signin.Flow;
import dev.authstarter.signin.Outcome;
import dev.authstarter.signin.SignInException;
import dev.authstarter.signin.internal.ErrorCodes;
import dev.authstarter.signin.internal.flow.FlowState;
import dev.authstarter.store.AuthStore;
import dev.authstarter.store.StoreKey;
import jakarta.servlet.http.HttpServletRequest;
import org.jspecify.annotations.Nullable;
import org.w3c.dom.Element;

/** Signs the users of one connection in by SAML. */
record SamlClient(Connection connection, Connections.Urls urls, CachedDocument<IdentityProviderMetadata> metadata,
		Supplier<PrivateKey> key, ConcurrencyLimiter parsing, AuthStore store,
		Clock clock) implements IdentityProviderClient {

	private static final String RESPONSE = "SAMLResponse";

	private static final String REQUEST_ID = "request";

	private static final String FORCED_AT = "forced-at";

	private static final String SPENT = "saml-assertion";

	private static final int MAX_KILOBYTES = 256;

	/** SAML has no maximum age, so any limit forces a new authentication. */
	@Override
	public Outcome authorize(Flow flow) {
		IdentityProviderMetadata provider = this.metadata.get();
		AuthnRequest request = new AuthnRequest(AuthnRequest.newId(), this.clock.instant(), this.urls,
				provider.signInUrl(), flow.maxAge().isPresent());
		String relayState = flow.newToken();
		flow.expectCallback(FlowState.RELAY_STATE, relayState);
		flow.put(REQUEST_ID, request.id());
		if (request.force()) {
			flow.put(FORCED_AT, request.issuedAt().toString());
		}
		return Outcome
			.redirect(Urls.withQuery(request.toUrl(relayState, provider.wantsSignedRequests() ? this.key.get() : null),
					"login_hint", flow.parameters().get("login_hint")));
	}

	@Override
	public FederatedUser callback(Flow flow) {
		SamlException.require(Requests.isPost(flow.request()) && flow.field(RESPONSE).isPresent(),
				"The callback has no SAMLResponse by the HTTP-POST binding");
		String requestId = flow.get(REQUEST_ID)
			.orElseThrow(() -> new SamlException("A response arrived for a sign-in that sent no request"));
		// Fetched first, so that a slow identity provider holds up no other's responses.
		IdentityProviderMetadata provider = this.metadata.get();
		try {
			return accept(flow, provider, requestId);
		}
		catch (SignatureVerifier.UnknownKeyException ex) {
			IdentityProviderMetadata newer = this.metadata
				.find((current) -> Optional.of(current).filter((found) -> !found.keys().equals(provider.keys())))
				.orElseThrow(() -> ex);
			return accept(flow, newer, requestId);
		}
	}

	private FederatedUser accept(Flow flow, IdentityProviderMetadata provider, String requestId) {
		return limited(() -> {
			ResponseVerifier.VerifiedResponse response = new ResponseVerifier(new SignatureVerifier(provider.keys()),
					new AssertionDecrypter(this.key))
				.verify(ResponseVerifier.parse(flow.field(RESPONSE).orElseThrow()));
			new ResponseValidator(provider.entityId(), this.urls, requestId, this.clock.instant()).validate(response);
			Element assertion = response.assertion();
			FederatedUser user = new AssertionMapper(this.connection.claims(), provider.entityId()).map(assertion,
					authTime(assertion, flow));
			spend(assertion);
			return user;
		});
	}

	/**
	 * Null, which means now, if a forced authentication has just happened. The identity
	 * provider's clock may be behind, which would make a step-up ask again forever.
	 */
	private static @Nullable Instant authTime(Element assertion, Flow flow) {
		Instant time = Xml.children(assertion, Xml.ASSERTION, "AuthnStatement")
			.stream()
			.map((statement) -> Xml.requiredTime(statement, "AuthnInstant"))
			.min(Comparator.naturalOrder())
			.orElseThrow();
		return flow.get(FORCED_AT)
			.map(Instant::parse)
			.filter((forcedAt) -> time.isAfter(forcedAt.minus(Duration.ofMinutes(1))))
			.isPresent() ? null : time;
	}

	private void spend(Element assertion) {
		SamlException.require(this.store.putIfAbsent(
				StoreKey.of(SPENT, Bytes.digest(this.connection.id() + " " + Xml.attribute(assertion, "ID"))), "",
				Xml.requiredTime(assertion, "IssueInstant")
					.plus(ResponseValidator.MAX_AGE)
					.plus(ResponseValidator.CLOCK_SKEW)),
				"The assertion has been used before");
	}

	@Override
	public OptionalInt maxCallbackKilobytes() {
		return OptionalInt.of(MAX_KILOBYTES);
	}

	/** Nothing is verified, since the response will be discarded. */
	@Override
	public boolean isUnsolicited(HttpServletRequest callback) {
		return Requests.field(callback, RESPONSE)
			.filter((response) -> limited(
					() -> Xml.attribute(ResponseVerifier.parse(response), "InResponseTo").isEmpty()))
			.isPresent();
	}

	/** A parsed document is many times as large as its text. */
	private <T> T limited(Supplier<T> work) {
		return this.parsing.call(work, () -> {
			throw new SignInException(ErrorCodes.UNAVAILABLE, "Too many SAML responses are being verified at once");
		});
	}

}
