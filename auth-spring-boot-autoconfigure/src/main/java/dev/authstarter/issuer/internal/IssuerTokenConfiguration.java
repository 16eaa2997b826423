package dev.authstarter.issuer.internal;

import java.time.Clock;
import java.util.List;

import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.internal.Site;
import dev.authstarter.issuer.TokenCustomizer;
import dev.authstarter.issuer.internal.client.ClientAuthenticator;
import dev.authstarter.issuer.internal.client.ClientRegistry;
import dev.authstarter.issuer.internal.client.GrantValidator;
import dev.authstarter.issuer.internal.client.ScopeResolver;
import dev.authstarter.issuer.internal.grant.AuthorizationCodeTokenGrant;
import dev.authstarter.issuer.internal.grant.ClientCredentialsTokenGrant;
import dev.authstarter.issuer.internal.grant.InitialTokenIssuer;
import dev.authstarter.issuer.internal.grant.MachineAuthenticator;
import dev.authstarter.issuer.internal.grant.RedemptionVerifier;
import dev.authstarter.issuer.internal.grant.RefreshTokenGrant;
import dev.authstarter.issuer.internal.grant.RefreshTokenRotator;
import dev.authstarter.issuer.internal.grant.TokenGrantHandler;
import dev.authstarter.issuer.internal.protocol.IssuerSettings;
import dev.authstarter.issuer.internal.token.ClientTokenService;
import dev.authstarter.issuer.internal.token.IdTokenGenerator;
import dev.authstarter.issuer.internal.token.IdTokenHintReader;
import dev.authstarter.issuer.internal.token.RefreshTokenCodec;
import dev.authstarter.issuer.internal.token.SessionTokenGenerator;
import dev.authstarter.issuer.internal.token.StandardClaimsCustomizer;
import dev.authstarter.issuer.internal.token.TokenCustomizers;
import dev.authstarter.issuer.internal.token.TokenGenerator;
import dev.authstarter.issuer.internal.token.TokenGenerators;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.lifecycle.SessionIssuer;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.lifecycle.SessionRevalidator;
import dev.authstarter.session.internal.lifecycle.SessionRevoker;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.signin.internal.ProviderRegistry;
import dev.authstarter.signin.internal.completion.ApplicationHandlers;
import dev.authstarter.signin.internal.completion.IdentitySanitizer;
import dev.authstarter.signin.internal.limit.IpRateLimiter;
import dev.authstarter.token.internal.LocalKeys;
import dev.authstarter.token.internal.Sealer;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.Ordered;
import org.springframework.core.annotation.Order;
import org.springframework.util.function.SingletonSupplier;

/** The issuer's tokens and built-in grants. */
@Configuration(proxyBeanMethods = false)
final class IssuerTokenConfiguration {

	private final IssuerSettings settings;

	private final Site site;

	private final Clock clock;

	IssuerTokenConfiguration(IssuerSettings settings, Site site, AuthClock clock) {
		this.settings = settings;
		this.site = site;
		this.clock = clock.get();
	}

	@Bean
	TokenGenerator authStarterSessionTokenGenerator(SessionIssuer issuer, SessionVerifier verifier) {
		return new SessionTokenGenerator(issuer, verifier);
	}

	@Bean
	TokenGenerators authStarterTokenGenerators(List<TokenGenerator> generators) {
		return new TokenGenerators(generators);
	}

	@Bean
	@Order(Ordered.HIGHEST_PRECEDENCE)
	TokenCustomizer authStarterStandardClaimsCustomizer(ClientRegistry clients) {
		return new StandardClaimsCustomizer(clients);
	}

	/** Resolved on first use, so that a customizer may depend on any bean. */
	@Bean
	TokenCustomizers authStarterTokenCustomizers(ObjectProvider<TokenCustomizer> customizers, SessionCodec codec) {
		return new TokenCustomizers(SingletonSupplier.of(() -> customizers.orderedStream().toList()), codec);
	}

	@Bean
	RefreshTokenCodec authStarterRefreshTokenCodec(Sealer sealer) {
		return new RefreshTokenCodec(sealer);
	}

	@Bean
	ClientTokenService authStarterClientTokenService(SessionIssuer issuer, TokenGenerators generators,
			TokenCustomizers customizers, List<GrantValidator> validators) {
		return new ClientTokenService(issuer, generators, customizers, validators, this.settings, this.clock);
	}

	@Bean
	IdTokenGenerator authStarterIdTokenGenerator(TokenGenerators generators, TokenCustomizers customizers,
			LocalKeys keys) {
		return new IdTokenGenerator(generators, customizers, keys, this.site, this.settings);
	}

	@Bean
	IdTokenHintReader authStarterIdTokenHintReader(SessionVerifier verifier, LocalKeys keys) {
		return new IdTokenHintReader(verifier, keys, this.site);
	}

	@Bean
	InitialTokenIssuer authStarterInitialTokenIssuer(RefreshTokenCodec refreshTokens, ClientTokenService tokens,
			IdTokenGenerator idTokens, SessionRepository sessions, ScopeResolver scopes) {
		return new InitialTokenIssuer(refreshTokens, tokens, idTokens, sessions, scopes);
	}

	@Bean
	RedemptionVerifier authStarterRedemptionVerifier(RefreshTokenCodec refreshTokens, SessionRepository sessions,
			SessionRevoker revoker) {
		return new RedemptionVerifier(refreshTokens, sessions, revoker, this.clock);
	}

	@Bean
	RefreshTokenRotator authStarterRefreshTokenRotator(RefreshTokenCodec refreshTokens, ClientTokenService tokens,
			SessionRepository sessions, SessionRevalidator revalidator) {
		return new RefreshTokenRotator(refreshTokens, tokens, sessions, revalidator, this.settings, this.clock);
	}

	@Bean
	MachineAuthenticator authStarterMachineAuthenticator(ClientAuthenticator authenticator, ProviderRegistry providers,
			IpRateLimiter limits) {
		return new MachineAuthenticator(authenticator, providers, new IdentitySanitizer(providers), limits);
	}

	@Bean
	@Order(1)
	TokenGrantHandler authStarterAuthorizationCodeGrant(ClientAuthenticator authenticator, RedemptionVerifier verifier,
			InitialTokenIssuer initialTokens) {
		return new AuthorizationCodeTokenGrant(authenticator, verifier, initialTokens);
	}

	@Bean
	@Order(2)
	TokenGrantHandler authStarterRefreshTokenGrant(ClientAuthenticator authenticator, RedemptionVerifier verifier,
			ScopeResolver scopes, RefreshTokenRotator rotator) {
		return new RefreshTokenGrant(authenticator, verifier, scopes, rotator);
	}

	@Bean
	@Order(3)
	TokenGrantHandler authStarterClientCredentialsGrant(MachineAuthenticator machines, ApplicationHandlers handlers,
			ClientTokenService tokens, ScopeResolver scopes) {
		return new ClientCredentialsTokenGrant(machines, handlers, tokens, scopes);
	}

}
