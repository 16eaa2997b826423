package dev.authstarter.internal.remote;

import java.net.InetAddress;
import java.net.UnknownHostException;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Checks literals only, without DNS lookups or connections. */
class SsrfGuardTests {

	@ParameterizedTest
	@CsvSource({ "203.0.113.7, true", "172.32.0.1, true", "2001:db8::1, true", "0.0.0.0, false", "127.0.0.2, false",
			"10.0.0.1, false", "172.31.0.1, false", "192.168.0.1, false", "169.254.0.1, false", "100.64.0.1, false",
			"224.0.0.1, false", "::1, false", "fd00::1, false", "fe80::1, false", "::ffff:10.0.0.1, false",
			"64:ff9b::a00:1, false", "2002:a00:1::, false", "2001::1, false", "192.0.0.8, false", "198.19.0.1, false",
			"255.255.255.255, false", "::, false", "fec0::1, false", "ff02::1, false", "4000::1, false",
			"32.1.0.0, true", "32.2.0.1, true", "2a00::1, true" })
	void privateAddressesAreToldInEverySpelling(String literal, boolean isPublic) throws UnknownHostException {
		assertThat(SsrfGuard.isPublic(InetAddress.getByName(literal))).isEqualTo(isPublic);
	}

}
