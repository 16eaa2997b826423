package dev.authstarter.connection.internal;

import dev.authstarter.autoconfigure.AuthAutoConfiguration;
import dev.authstarter.autoconfigure.internal.settings.AuthClock;
import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.session.internal.SessionAuthenticationFactory;
import dev.authstarter.session.internal.SessionCodec;
import dev.authstarter.session.internal.SessionListener;
import dev.authstarter.session.internal.cookie.CookieSessions;
import dev.authstarter.session.internal.lifecycle.SessionLiveness;
import dev.authstarter.session.internal.lifecycle.SessionRepository;
import dev.authstarter.session.internal.verification.ResourceTokenVerifier;
import dev.authstarter.session.internal.verification.SessionVerifier;
import dev.authstarter.store.internal.StoreMode;
import dev.authstarter.web.internal.security.SessionResolver;
import org.apache.commons.logging.LogFactory;

import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.boot.autoconfigure.AutoConfiguration;
import org.springframework.boot.autoconfigure.condition.ConditionalOnBean;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.autoconfigure.condition.ConditionalOnWebApplication;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.core.env.Environment;
import org.springframework.util.function.SingletonSupplier;
import org.springframework.web.servlet.mvc.HttpRequestHandlerAdapter;
import org.springframework.web.socket.server.standard.ServerEndpointExporter;
import org.springframework.web.socket.server.support.WebSocketHttpRequestHandler;

/**
 * Closes connections when their session ends. It has no setting, since a connection that
 * outlives a revocation would keep the access that was revoked.
 */
@AutoConfiguration(after = AuthAutoConfiguration.class,
		afterName = "org.springframework.boot.webmvc.autoconfigure.WebMvcAutoConfiguration")
@ConditionalOnWebApplication(type = ConditionalOnWebApplication.Type.SERVLET)
@ConditionalOnBean(SessionResolver.class)
public final class ConnectionAutoConfiguration {

	private final boolean hasRows;

	ConnectionAutoConfiguration(ObjectProvider<StoreMode> mode, Environment environment) {
		this.hasRows = !Settings.isClient(environment) && !mode.getObject().stateless();
	}

	@Bean
	CredentialReader authStarterConnectionCredentialReader(CookieSessions cookies, SessionVerifier verifier,
			ObjectProvider<ResourceTokenVerifier> resourceTokens, AuthClock clock) {
		return new CredentialReader(cookies, verifier, SingletonSupplier.of(resourceTokens::getObject), this.hasRows,
				clock.get());
	}

	@Bean
	ConnectionCheck authStarterConnectionCheck(ObjectProvider<SessionRepository> sessions,
			ObjectProvider<SessionLiveness> liveness, SessionCodec codec, SessionAuthenticationFactory authentications,
			AuthProperties properties) {
		return this.hasRows ? new StoredSessionCheck(sessions.getObject().lineages(), liveness.getObject(), codec,
				authentications, properties.session().settings()) : new TokenCheck();
	}

	@Bean
	ConnectionMonitor authStarterConnectionMonitor(ConnectionCheck check, AuthClock clock) {
		return new ConnectionMonitor(check, clock.get());
	}

	/** With rows, the monitor hears of the revocation itself. */
	@Bean
	SessionListener authStarterConnectionSignOutListener(ConnectionMonitor monitor) {
		return (session, request) -> {
			if (!this.hasRows) {
				monitor.closeAll(session);
			}
		};
	}

	@Bean
	StreamInterceptor authStarterStreamInterceptor(CredentialReader credentials, ConnectionMonitor monitor) {
		return new StreamInterceptor(credentials, monitor);
	}

	@Configuration(proxyBeanMethods = false)
	@ConditionalOnClass(WebSocketHttpRequestHandler.class)
	static final class WebSocketConfiguration {

		/** As the only adapter, it would switch off the dispatcher's default ones. */
		@Bean
		@ConditionalOnBean(HttpRequestHandlerAdapter.class)
		WebSocketRequestAdapter authStarterWebSocketRequestAdapter(CredentialReader credentials,
				ConnectionMonitor monitor) {
			return new WebSocketRequestAdapter(credentials, monitor);
		}

		/**
		 * Jakarta WebSocket gives nobody but the endpoint itself access to its sessions.
		 */
		@Bean
		@ConditionalOnBean(ServerEndpointExporter.class)
		SmartInitializingSingleton authStarterServerEndpointWarning() {
			return () -> LogFactory.getLog(ConnectionAutoConfiguration.class)
				.warn("A @ServerEndpoint's WebSockets stay open when their session ends. "
						+ "Use a WebSocketHandler instead, or close them when Sessions.isLive returns false.");
		}

	}

}
