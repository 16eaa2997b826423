package dev.authstarter.autoconfigure.internal.check;

import java.util.Optional;

import dev.authstarter.autoconfigure.internal.settings.AuthProperties;
import dev.authstarter.autoconfigure.internal.settings.Settings;
import dev.authstarter.internal.Origin;
import org.jspecify.annotations.Nullable;

import org.springframework.boot.cloud.CloudPlatform;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.core.env.Environment;
import org.springframework.util.StringUtils;

/** Distinguishes a deployed application from one on a developer's machine. */
public final class Deployment {

	/** On the stack while Spring's TestContext framework loads a test's application. */
	private static final String TEST_CONTEXT_LOADING = "org.springframework.test.context.cache.";

	private final boolean resourceServer;

	private final boolean deployed;

	private final boolean testContext;

	public Deployment(AuthProperties settings, Environment environment) {
		this.resourceServer = Settings.isClient(environment)
				&& !Binder.get(environment).bind("auth.client.client-id", String.class).isBound();
		this.deployed = StringUtils.hasText(settings.baseUrl()) ? isRemote(settings.baseUrl())
				: isOnCloudPlatform(environment) || (this.resourceServer
						&& isRemote(Binder.get(environment).bind("auth.client.issuer", String.class).get()));
		// The class path would not tell: a deployed application may have test libraries.
		this.testContext = StackWalker.getInstance()
			.walk((frames) -> frames.anyMatch((frame) -> frame.getClassName().startsWith(TEST_CONTEXT_LOADING)));
	}

	/**
	 * Whether {@code auth.base-url} is not a loopback address. Without a base URL:
	 * whether Boot detects a cloud platform, or this is a resource server with a remote
	 * issuer. Use this for defaults that affect responses, which an application's tests
	 * should see as they are in production.
	 */
	public boolean isDeployed() {
		return this.deployed;
	}

	/**
	 * Whether the application is deployed and was not started by {@code @SpringBootTest}
	 * or a test slice. Use this for start-up requirements, since tests often read the
	 * production base URL but have none of its secrets.
	 */
	public boolean isProduction() {
		return this.deployed && !this.testContext;
	}

	public static boolean isOnCloudPlatform(Environment environment) {
		CloudPlatform platform = CloudPlatform.getActive(environment);
		return platform != null && platform != CloudPlatform.NONE;
	}

	/**
	 * A resource server only verifies another issuer's tokens, so it needs no base URL.
	 */
	boolean isResourceServer() {
		return this.resourceServer;
	}

	static Optional<Origin> origin(@Nullable String url) {
		return Optional.ofNullable(url).map(String::strip).flatMap(Origin::of);
	}

	private static boolean isRemote(@Nullable String url) {
		return origin(url).filter((origin) -> !origin.loopback()).isPresent();
	}

}
