package dev.authstarter.interop;

import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

import dev.authstarter.support.Answer;
import dev.authstarter.support.TestApp;
import dev.authstarter.support.Visitor;
import jakarta.servlet.Filter;

import org.springframework.boot.web.servlet.FilterRegistrationBean;
import org.springframework.core.Ordered;
import org.springframework.security.oauth2.core.AuthorizationGrantType;
import org.springframework.security.oauth2.core.ClientAuthenticationMethod;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClient;
import org.springframework.security.oauth2.server.authorization.client.RegisteredClientRepository;
import org.springframework.security.oauth2.server.authorization.settings.TokenSettings;

import static org.assertj.core.api.Assertions.assertThat;

/**
 * Spring Authorization Server with single-use refresh tokens, one client and one user.
 */
public final class RotatingAuthorizationServer implements AutoCloseable {

	public static final String CLIENT_ID = "app";

	public static final String SECRET = "s3cr+t";

	private final AtomicInteger refreshRequests = new AtomicInteger();

	private final TestApp server;

	private volatile Runnable beforeRefresh = () -> {
	};

	public RotatingAuthorizationServer(String redirectUri) {
		FilterRegistrationBean<Filter> counter = new FilterRegistrationBean<>((request, response, chain) -> {
			if ("refresh_token".equals(request.getParameter("grant_type"))) {
				this.refreshRequests.incrementAndGet();
				this.beforeRefresh.run();
			}
			chain.doFilter(request, response);
		});
		counter.setOrder(Ordered.HIGHEST_PRECEDENCE);
		counter.addUrlPatterns("/oauth2/token");
		this.server = TestApp.with(AuthorizationServerTests.Server.class)
			.libraries("authorization-server", "resource-server")
			.bean(FilterRegistrationBean.class, counter)
			.properties("client=http://localhost")
			.start();
		this.server.bean(RegisteredClientRepository.class).save(client(redirectUri));
	}

	private static RegisteredClient client(String redirectUri) {
		return RegisteredClient.withId(CLIENT_ID)
			.clientId(CLIENT_ID)
			.clientSecret("{noop}" + SECRET)
			.clientAuthenticationMethod(ClientAuthenticationMethod.CLIENT_SECRET_BASIC)
			.clientAuthenticationMethod(ClientAuthenticationMethod.CLIENT_SECRET_POST)
			.authorizationGrantType(AuthorizationGrantType.AUTHORIZATION_CODE)
			.authorizationGrantType(AuthorizationGrantType.REFRESH_TOKEN)
			.redirectUri(redirectUri)
			.scopes((scopes) -> scopes
				.addAll(List.of("openid", "email", "profile", "https://www.googleapis.com/auth/calendar.readonly")))
			.tokenSettings(TokenSettings.builder().reuseRefreshTokens(false).build())
			.build();
	}

	public String url(String path) {
		return this.server.url(path);
	}

	/** How many requests with a refresh token have reached the token endpoint. */
	public int refreshRequests() {
		return this.refreshRequests.get();
	}

	public void beforeRefresh(Runnable action) {
		this.beforeRefresh = action;
	}

	public void signIn(Visitor visitor, String provider) {
		Answer session = visitor.open("/auth/" + provider + "/authorize?redirect_to=/auth/session")
			.submit("username", "ann", "password", "wonderland")
			.follow();
		assertThat(session.url()).as(session.toString()).endsWith("/auth/session");
	}

	@Override
	public void close() {
		this.server.close();
	}

}
