package dev.authstarter.internal.remote;

import java.net.Inet6Address;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.HexFormat;

import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Checks literals only, without DNS lookups or connections. */
class EmbeddedIpv4Tests {

	@ParameterizedTest
	@CsvSource(textBlock = """
			# NAT64
			64:ff9b::203.0.113.7, true
			64:ff9b::10.0.0.1, false
			64:ff9b::127.0.0.1, false
			64:ff9b::169.254.0.1, false
			64:ff9b::, false
			64:ff9b::1:203.0.113.7, false
			# Local NAT64: as /96, as /48, and one that is private only if read as /48
			64:ff9b:1::203.0.113.7, true
			64:ff9b:1::10.0.0.1, false
			64:ff9b:1:cb00:71:700::, true
			64:ff9b:1:a00:0:100:203.0.113.7, false
			64:ff9b:1::, false
			# 6to4
			2002:cb00:7107::1, true
			2002:c0a8:1::1, false
			# Teredo: both public, a private client, a private server
			2001:0:cb00:7107::34ff:8ef7, true
			2001:0:cb00:7107::f5ff:fffe, false
			2001:0:a00:1::34ff:8ef7, false
			# ISATAP
			2001:db8::200:5efe:203.0.113.7, true
			2001:db8::5efe:10.0.0.1, false
			2001:db8::200:5efe:10.0.0.1, false
			fe80::5efe:203.0.113.7, false
			# IPv4-compatible, which nothing routes any more
			::203.0.113.7, false
			""")
	void ipv6AddressIsJudgedByTheIpv4AddressInside(String literal, boolean isPublic) throws UnknownHostException {
		assertThat(SsrfGuard.isPublic(InetAddress.getByName(literal))).isEqualTo(isPublic);
	}

	@ParameterizedTest
	@CsvSource({ "cb007107, true", "0a000001, false" })
	void mappedAddressThatStayedIpv6IsJudgedLikewise(String ipv4, boolean isPublic) throws UnknownHostException {
		byte[] bytes = HexFormat.of().parseHex("00000000000000000000ffff" + ipv4);

		assertThat(SsrfGuard.isPublic(Inet6Address.getByAddress(null, bytes, -1))).isEqualTo(isPublic);
	}

}
