package dev.authstarter.provider.oauth1.internal;

import java.net.URI;
import java.net.URLDecoder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import java.util.stream.Stream;

import org.junit.jupiter.api.Test;

import static org.assertj.core.api.Assertions.assertThat;

class OAuth1SignerTests {

	private static final OAuth1Signer PRINTER = new OAuth1Signer("dpf43f3p2l4k3l03", "kd94hf93k423kf44");

	private static String signature(OAuth1Signer signer, String request, String form, String... protocol) {
		Map<String, String> given = new HashMap<>();
		Stream.of(protocol).map((pair) -> pair.split("=", 2)).forEach((pair) -> given.put("oauth_" + pair[0], pair[1]));
		String[] line = request.split(" ");
		String header = signer.header(line[0], URI.create(line[1]), form, given);
		return URLDecoder.decode(header.replaceAll(".*oauth_signature=\"([^\"]+)\".*", "$1"), StandardCharsets.UTF_8);
	}

	@Test
	void theThreeRequestsOfRfc5849Section12() {
		assertThat(signature(PRINTER, "POST https://photos.example.net/initiate", "", "timestamp=137131200",
				"nonce=wIjqoS", "callback=http://printer.example.com/ready"))
			.isEqualTo("74KNZJeDHnMBp0EMJ9ZHt/XKycU=");
		assertThat(signature(PRINTER.withToken("hh5s93j4hdidpola", "hdhd0244k9j7ao03"),
				"POST https://photos.example.net/token", "", "timestamp=137131201", "nonce=walatlh",
				"verifier=hfdp7dh39dks9884"))
			.isEqualTo("gKgrFCywp7rO0OXSjdot/IHF7IU=");
		assertThat(photos("http://photos.example.net/photos?file=vacation.jpg&size=original"))
			.isEqualTo("MdpQcU8iPSUjWoN/UDMsK2sui9I=");
	}

	private static String photos(String url) {
		return signature(PRINTER.withToken("nnch734d00sl2jdk", "pfkkdhi9sl3r4s00"), "GET " + url, "",
				"timestamp=137131202", "nonce=chapoH");
	}

	@Test
	void caseDefaultPortOrderAndFragmentDoNotCount() {
		assertThat(photos("HTTP://Photos.Example.NET:80/photos?size=original&file=vacation.jpg#top"))
			.isEqualTo("MdpQcU8iPSUjWoN/UDMsK2sui9I=");
		assertThat(photos("http://photos.example.net")).isEqualTo(photos("http://photos.example.net/"))
			.isNotEqualTo(photos("http://photos.example.net:8080/"));
	}

	/** The signature that the RFC prints is that of a GET; erratum 2550 has this one. */
	@Test
	void repeatedAndEmptyParametersOfRfc5849Section341() {
		assertThat(signature(
				new OAuth1Signer("9djdj82h48djs9d2", "j49sk3j29djd").withToken("kkk9d7dh3k39sjv7", "dh893hdasih9"),
				"POST http://example.com/request?b5=%3D%253D&a3=a&c%40=&a2=r%20b", "c2&a3=2+q", "timestamp=137131201",
				"nonce=7d8f3e4a"))
			.isEqualTo("r6/TJjbCOr97/+UU0NsvSne7s5g=");
	}

	@Test
	void charactersThatUrlEncoderGetsWrong() {
		assertThat(signature(new OAuth1Signer("ck", "c s+!").withToken("tk", "t*\u00e9"),
				"POST https://api.example.com/v2!me?q=a%20b%2Bc!*&t=z&t=%C3%A9&t=A", "n=Zo%C3%AB+%E6%97%A5%E6%9C%AC",
				"timestamp=1700000000", "nonce=n1", "version=1.0"))
			.isEqualTo("uMWSrO3rjbTRobV1mF9iPsGHBhU=");
	}

}
