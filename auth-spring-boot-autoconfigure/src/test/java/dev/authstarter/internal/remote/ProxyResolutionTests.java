package dev.authstarter.internal.remote;

import java.io.IOException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Checks literals only, without DNS lookups or connections. */
class ProxyResolutionTests {

	@ParameterizedTest
	@CsvSource({ "sso.example.test, true", "SSO.Example.test., true", "local.example.test, true", "203.0.113.7, true",
			"10.0.0.1, false", "[::1], false", "[64:ff9b::a00:1], false", "012.0.0.1, false", "167772161, false",
			"0xa000001, false", "localhost, false", "intranet, false", "intranet., false", "a.localhost, false",
			"db.corp.INTERNAL., false", "printer.local, false", "router.home.arpa, false" })
	void proxyGetsOnlyNamesThatCanBePublic(String host, boolean admitted) throws IOException {
		assertThat(new SsrfGuard(true).allows(host, true)).isEqualTo(admitted);
	}

}
