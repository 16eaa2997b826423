package dev.authstarter.provider.code;

import dev.authstarter.fixtures.Shop;
import dev.authstarter.fixtures.ShopTests;
import dev.authstarter.support.TestApp;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

import static org.assertj.core.api.Assertions.assertThat;

/** Texts cost money, so only chosen countries get them. */
class PhoneCountriesTests extends ShopTests {

	@Override
	protected TestApp.Builder configure() {
		return Shop.app()
			.properties("auth.providers.sms.type=code", "auth.providers.sms.mode=phone",
					"auth.providers.sms.countries=gb,US");
	}

	@ParameterizedTest
	@CsvSource({ "+44 7400 123456,true", "+1 201 555 0123,true", "+44 7700 900123,true", "+49 1512 3456789,false",
			"+1 876 210 1234,false", "+44 909 879 0123,false", "+1 900 234 5678,false", "+882 3421 234567,false" })
	void onlyOrdinaryNumbersOfTheListedCountriesAreTexted(String number, boolean texted) {
		assertThat(this.ada.post("/auth/sms/authorize", "phone", number).error())
			.isEqualTo(texted ? "" : "invalid_claim");
		assertThat(this.shop.recordingMessageSender.messages).hasSize(texted ? 1 : 0);
	}

}
