package dev.authstarter.internal.remote;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.IntStream;

/** Extracts the IPv4 addresses that a NAT64 or tunnel address leads to. */
final class EmbeddedIpv4 {

	private EmbeddedIpv4() {
	}

	/** Empty unless the address has a prefix that embeds IPv4 addresses. */
	static List<byte[]> behindPrefix(byte[] address) {
		// NAT64's well-known prefix (RFC 6052 §2.1), and IPv4-mapped addresses.
		if (matches(address, 0, "0064ff9b0000000000000000") || matches(address, 0, "00000000000000000000ffff")) {
			return List.of(at(address, 12));
		}
		if (matches(address, 0, "0064ff9b0001")) {
			return localNat64(address);
		}
		// 6to4 (RFC 3056 §2).
		if (matches(address, 0, "2002")) {
			return List.of(at(address, 2));
		}
		// Teredo names a server, and a client with its bits inverted (RFC 4380 §4).
		if (matches(address, 0, "20010000")) {
			return List.of(at(address, 4), inverted(at(address, 12)));
		}
		return List.of();
	}

	/** ISATAP's interface identifier, which may follow any prefix (RFC 5214 §6.1). */
	static List<byte[]> inInterfaceId(byte[] address) {
		return ((address[8] & 0xfc) == 0 && matches(address, 9, "005efe")) ? List.of(at(address, 12)) : List.of();
	}

	/**
	 * The operator chooses the length of a prefix under 64:ff9b:1::/48 (RFC 8215), so
	 * each layout of RFC 6052 §2.2 counts, unless it gives an address in 0.0.0.0/8.
	 */
	private static List<byte[]> localNat64(byte[] address) {
		// The layouts skip the ninth byte.
		byte[] packed = address.clone();
		System.arraycopy(address, 9, packed, 8, 7);
		return IntStream.of(6, 7, 8, 11).mapToObj((start) -> at(packed, start)).filter((ipv4) -> ipv4[0] != 0).toList();
	}

	private static boolean matches(byte[] address, int start, String hex) {
		return HexFormat.of().formatHex(address, start, start + hex.length() / 2).equals(hex);
	}

	private static byte[] at(byte[] address, int start) {
		return Arrays.copyOfRange(address, start, start + 4);
	}

	private static byte[] inverted(byte[] ipv4) {
		return new byte[] { (byte) ~ipv4[0], (byte) ~ipv4[1], (byte) ~ipv4[2], (byte) ~ipv4[3] };
	}

}
