package dev.authstarter.signin.internal;

import java.util.Optional;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

import static org.assertj.core.api.Assertions.assertThat;

class AddressTests {

	@ParameterizedTest
	@CsvSource(delimiter = '|', quoteCharacter = '"',
			value = { "\" Info@Example.COM\t\"|info@example.com", "buyer+shop@example.com|buyer+shop@example.com",
					"\u00a0o'brien@example.com\u200e|o'brien@example.com",
					"a@B\u00fccher.example|a@xn--bcher-kva.example" })
	void emailHasOneNormalForm(String typed, String normal) {
		assertThat(Address.email(typed).orElseThrow().value()).isEqualTo(normal);
	}

	@ParameterizedTest
	@ValueSource(strings = { "a", "a@", "@example.com", "a@example", "a@b@example.com", "a b@example.com",
			"a..b@example.com", "\"a\"@example.com", "a@example.com\n", "a@[127.0.0.1]", "a@127.0.0.1",
			"a@example.com.", "a%other.example@example.com", "other.example!a@example.com",
			"=?x?q?a=40other.example=3e?=@example.com", "\u212Aim@example.com", "a@\u212Aey.example",
			"a@fa\u00df.example", "a@ex\u00adample.com" })
	void emailThatCouldBeReadAsAnotherIsRefused(String typed) {
		assertThat(Address.email(typed)).isEmpty();
	}

	@Test
	void lengthIsLimited() {
		assertThat(Address.email("a".repeat(64) + "@example.com")).isPresent();
		assertThat(Address.email("a".repeat(65) + "@example.com")).isEmpty();
		assertThat(Address.email(" ".repeat(600) + "a@example.com")).isEmpty();
		assertThat(Address.email("a@" + "example.".repeat(32) + "com")).isEmpty();
		assertThat(Address.email("a".repeat(64) + "@" + "\u00fc.".repeat(25) + "com")).as("once it is in ASCII")
			.isEmpty();
	}

	@ParameterizedTest
	@CsvSource({ "07400 123456,GB,+447400123456", "+1 (201) 555-0123,GB,+12015550123",
			"0044 7400 123456,DE,+447400123456", "07400 123456,,", "555-0123,US,", "+44 7400 123456 ext 9,,",
			"1-800-FLOWERS,US," })
	void phoneIsInE164FormOrRefused(String typed, String region, String normal) {
		assertThat(Address.phone(typed, region).map(Address::value)).isEqualTo(Optional.ofNullable(normal));
	}

}
