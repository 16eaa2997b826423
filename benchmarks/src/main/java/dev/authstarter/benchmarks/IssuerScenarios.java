package dev.authstarter.benchmarks;

import java.util.List;
import java.util.stream.Stream;

import dev.authstarter.benchmarks.app.LoadApplication;
import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.harness.Wrk;
import dev.authstarter.support.servers.Postgres;
import dev.authstarter.support.servers.Redis;

/** Refreshes and whole sign-ins beside OpenAuth, through one stand-in provider. */
final class IssuerScenarios {

	static final String JDBC = "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration";

	static final String REDIS = "org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration";

	static final String CORRETTO = "AmazonCorrettoCryptoProvider";

	private static final String SIGN_INS = "sign-ins";

	private static final String REFRESHES = "refreshes";

	private static final String PEER = "OpenAuth ";

	private IssuerScenarios() {
	}

	static void likeForLike() {
		compare(12, Workspace.starterClassPath(CORRETTO), "auth.store.type=memory", "auth.keys.algorithm=ES256")
			.atLeast(2, REFRESHES, PEER + REFRESHES)
			.atLeast(2, SIGN_INS, PEER + SIGN_INS);
	}

	static void defaults() {
		compare(6, Workspace.starterClassPath(), "auth.store.path=" + Workspace.scratch("issuer"))
			.ratio(REFRESHES, PEER + REFRESHES)
			.atLeast(1, SIGN_INS, PEER + SIGN_INS);
	}

	static void postgreSql() {
		try (Postgres postgres = Postgres.launch()) {
			onServer("auth.store.type=jdbc", "spring.datasource.url=" + postgres.url(),
					"spring.datasource.username=" + Postgres.USER, "spring.autoconfigure.exclude=" + REDIS);
		}
	}

	static void redis() {
		try (Redis redis = Redis.launch()) {
			onServer("auth.store.type=redis", "spring.data.redis.url=redis://" + redis.address(),
					"spring.autoconfigure.exclude=" + JDBC);
		}
	}

	private static void onServer(String... settings) {
		compare(6, Workspace.fullClassPath().stream().filter((jar) -> !jar.contains(CORRETTO)).toList(), settings)
			.ratio(REFRESHES, PEER + REFRESHES)
			.ratio(SIGN_INS, PEER + SIGN_INS);
	}

	private static Comparison compare(int warmUpTurns, List<String> classPath, String... settings) {
		try (Server provider = Server.node("stand-in.js");
				Server peer = Server.node("openauth.js", provider.url(""));
				Server ours = Server.spring(LoadApplication.class, classPath,
						Stream.concat(issuerSettings(provider), Stream.of(settings)).toList())) {
			Wrk signIns = Wrk.signIns(ours.url("/auth"));
			Wrk refreshes = Wrk.refreshes(ours.url("/auth"));
			Wrk peerSignIns = Wrk.signIns(peer.url("/"));
			Wrk peerRefreshes = Wrk.refreshes(peer.url("/"));
			Wrk.warmUp(warmUpTurns, signIns, signIns, refreshes);
			peerSignIns.perSecond(8);
			peerRefreshes.perSecond(8);
			return new Comparison("a second").add(SIGN_INS, signIns, 2)
				.add(PEER + SIGN_INS, peerSignIns, 2)
				.add(REFRESHES, refreshes, 2)
				.add(PEER + REFRESHES, peerRefreshes, 2)
				.run(2, 5);
		}
	}

	private static Stream<String> issuerSettings(Server provider) {
		Stream<String> standIn = Stream
			.of("type=oauth2", "client-id=benchmark", "client-secret=secret", "client-authentication=post", "pkce=true",
					"claims.subject=id", "authorization-uri=" + provider.url("/consent"),
					"token-uri=" + provider.url("/token"))
			.map("auth.providers.standin."::concat);
		return Stream.concat(Stream.of("auth.base-url=http://127.0.0.1:${server.port}", "auth.issuer.enabled=true"),
				standIn);
	}

}
