package dev.authstarter.benchmarks;

import java.security.PrivateKey;
import java.security.Signature;
import java.util.List;
import java.util.Locale;
import java.util.function.Supplier;
import java.util.stream.Stream;

import com.nimbusds.jose.jwk.gen.RSAKeyGenerator;
import dev.authstarter.benchmarks.harness.Comparison;
import dev.authstarter.benchmarks.harness.Effort;
import dev.authstarter.benchmarks.harness.Keycloak;
import dev.authstarter.benchmarks.harness.Server;
import dev.authstarter.benchmarks.harness.Workspace;
import dev.authstarter.benchmarks.harness.Wrk;
import dev.authstarter.support.Race;
import dev.authstarter.support.servers.Postgres;
import dev.authstarter.support.servers.Redis;

import org.springframework.util.function.SingletonSupplier;

/** Refreshes and whole sign-ins beside OpenAuth, through one stand-in provider. */
final class IssuerScenarios {

	static final String JDBC = "org.springframework.boot.jdbc.autoconfigure.DataSourceAutoConfiguration";

	static final String REDIS = "org.springframework.boot.data.redis.autoconfigure.DataRedisAutoConfiguration";

	static final String CORRETTO = "AmazonCorrettoCryptoProvider";

	private static final String SIGN_INS = "sign-ins";

	private static final String REFRESHES = "refreshes";

	private static final String PEER = "OpenAuth ";

	private static final String EARLIER = "earlier release's ";

	/** With fewer, the JIT compiler still takes a sixth of the machine in the rounds. */
	static final int WARM_UP_TURNS = 18;

	private static final String BARE = "bare RS256 signatures";

	static final String ES256 = "auth.keys.algorithm=ES256";

	private static final String SMALL_HEAP = "512m";

	private static final Supplier<PrivateKey> RSA_KEY = SingletonSupplier
		.of(() -> Workspace.unchecked(() -> new RSAKeyGenerator(2048).generate().toPrivateKey()));

	private IssuerScenarios() {
	}

	static void likeForLike() {
		Store store = new Store(Workspace.starterClassPath(CORRETTO), List.of("auth.store.type=memory", ES256));
		Workspace.withBaseline(store.classPath())
			.map((classPath) -> compareWith(classPath, store))
			.orElseGet(() -> compare(store))
			.atLeast(2, REFRESHES, PEER + REFRESHES)
			.atLeast(2, SIGN_INS, PEER + SIGN_INS);
	}

	/**
	 * An earlier release takes part too, since OpenAuth's rate differs from run to run.
	 */
	private static Comparison compareWith(List<String> classPath, Store store) {
		try (Server provider = Server.node("stand-in.js");
				Server earlier = new Store(classPath, store.settings()).with(issuerSettings(provider))
					.with("spring.profiles.active=baseline")
					.start("2g")) {
			Wrk signIns = Wrk.signIns(earlier.url("/auth"));
			Wrk refreshes = Wrk.refreshes(earlier.url("/auth"));
			Wrk.warmUp(WARM_UP_TURNS, signIns, signIns, refreshes);
			return compare(store,
					new Comparison("a second").add(EARLIER + SIGN_INS, signIns, 2)
						.add(EARLIER + REFRESHES, refreshes, 2))
				.ratio(REFRESHES, EARLIER + REFRESHES)
				.ratio(SIGN_INS, EARLIER + SIGN_INS)
				.ratio(EARLIER + REFRESHES, PEER + REFRESHES)
				.ratio(EARLIER + SIGN_INS, PEER + SIGN_INS);
		}
	}

	static void es256() {
		compare(Store.embedded(Workspace.scratch("issuer")).with(ES256)).atLeast(2, REFRESHES, PEER + REFRESHES)
			.atLeast(3, SIGN_INS, PEER + SIGN_INS);
	}

	static void defaults() {
		compare(Store.embedded(Workspace.scratch("issuer")),
				new Comparison("a second").add(BARE, IssuerScenarios::bareSignatures))
			.atLeast(0.7, REFRESHES, BARE)
			.ratio(REFRESHES, PEER + REFRESHES)
			.atLeast(1, SIGN_INS, PEER + SIGN_INS);
	}

	static void postgreSql() {
		try (Postgres postgres = Postgres.launch()) {
			onServer(Store.on(postgres));
		}
	}

	static void redis() {
		try (Redis redis = Redis.launch()) {
			onServer(Store.on(redis));
		}
	}

	private static void onServer(Store store) {
		compare(store).ratio(REFRESHES, PEER + REFRESHES).ratio(SIGN_INS, PEER + SIGN_INS);
	}

	/** Each is started twice, since the first start makes its tables and keys. */
	static void keycloak() {
		try (Postgres postgres = Postgres.launch(); Server provider = Server.node("stand-in.js")) {
			Store store = Store.on(postgres).with(issuerSettings(provider));
			Keycloak.start(SMALL_HEAP, postgres.url(), Postgres.USER).close();
			store.start(SMALL_HEAP).close();
			try (Server ours = store.start(SMALL_HEAP);
					Server peer = Keycloak.start(SMALL_HEAP, postgres.url(), Postgres.USER)) {
				Wrk refreshes = Wrk.refreshes(ours.url("/auth"));
				for (int turn = 0; turn < Effort.warmUp(6); turn++) {
					Wrk.warmUpOnce((connections) -> Keycloak.refreshes(peer, connections), 7);
					Wrk.warmUpOnce((connections) -> refreshes, 7);
				}
				new Comparison("a second").add(REFRESHES, refreshes, 4)
					.add("Keycloak", () -> Keycloak.refreshes(peer, Wrk.CONNECTIONS).perSecond(4))
					.run(3, 5)
					.atLeast(2.2, REFRESHES, "Keycloak");
				System.out.printf(Locale.ROOT,
						"  Start-up: %,d ms, Keycloak %,d ms. Resident after the load: %d MB, Keycloak %d MB%n",
						ours.startUp().toMillis(), peer.startUp().toMillis(), ours.megabytes(), peer.megabytes());
			}
		}
	}

	private static Comparison compare(Store store) {
		return compare(store, new Comparison("a second"));
	}

	private static Comparison compare(Store store, Comparison comparison) {
		try (Server provider = Server.node("stand-in.js");
				Server peer = Server.node("openauth.js", provider.url(""));
				Server ours = store.with(issuerSettings(provider)).start("2g")) {
			Wrk signIns = Wrk.signIns(ours.url("/auth"));
			Wrk refreshes = Wrk.refreshes(ours.url("/auth"));
			Wrk peerSignIns = Wrk.signIns(peer.url("/"));
			Wrk peerRefreshes = Wrk.refreshes(peer.url("/"));
			Wrk.warmUp(WARM_UP_TURNS, signIns, signIns, refreshes);
			peerSignIns.perSecond(Effort.warmUp(8));
			peerRefreshes.perSecond(Effort.warmUp(8));
			return comparison.add(REFRESHES, refreshes, 2)
				.add(PEER + REFRESHES, peerRefreshes, 2)
				.add(SIGN_INS, signIns, 2)
				.add(PEER + SIGN_INS, peerSignIns, 2)
				.run(4, 5);
		}
	}

	/**
	 * How many RS256 signatures the JDK makes in a second, with a thread on each core.
	 */
	private static double bareSignatures() {
		PrivateKey key = RSA_KEY.get();
		long end = System.nanoTime() + 2_000_000_000L;
		return Race.run(Runtime.getRuntime().availableProcessors(), (thread) -> Workspace.unchecked(() -> {
			Signature signature = Signature.getInstance("SHA256withRSA");
			signature.initSign(key);
			int made = 0;
			for (; System.nanoTime() - end < 0; made++) {
				signature.update(new byte[400]);
				signature.sign();
			}
			return made;
		})).stream().mapToInt(Integer::intValue).sum() / 2.0;
	}

	static String[] issuerSettings(Server provider) {
		Stream<String> standIn = Stream
			.of("type=oauth2", "client-id=benchmark", "client-secret=secret", "client-authentication=post", "pkce=true",
					"claims.subject=id", "authorization-uri=" + provider.url("/consent"),
					"token-uri=" + provider.url("/token"))
			.map("auth.providers.standin."::concat);
		return Stream
			.concat(Stream.of("auth.base-url=http://127.0.0.1:${server.port}", "auth.issuer.enabled=true"), standIn)
			.toArray(String[]::new);
	}

}
