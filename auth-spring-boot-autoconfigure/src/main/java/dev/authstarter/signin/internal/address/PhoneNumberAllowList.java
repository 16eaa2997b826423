package dev.authstarter.signin.internal.address;

import java.util.Objects;
import java.util.Set;
import java.util.function.Predicate;

import com.google.i18n.phonenumbers.NumberParseException;
import com.google.i18n.phonenumbers.PhoneNumberUtil;
import com.google.i18n.phonenumbers.PhoneNumberUtil.PhoneNumberType;
import com.google.i18n.phonenumbers.Phonenumber.PhoneNumber;
import dev.authstarter.signin.internal.Address;

/**
 * Allows the phone numbers of some countries, except premium-rate ones. This limits SMS
 * toll fraud, where a carrier shares its fee with whoever requests the texts.
 *
 * @param countries ISO 3166 codes in upper case
 */
public record PhoneNumberAllowList(Set<String> countries) implements Predicate<Address> {

	private static final Set<PhoneNumberType> PREMIUM = Set.of(PhoneNumberType.PREMIUM_RATE,
			PhoneNumberType.SHARED_COST);

	@Override
	public boolean test(Address address) {
		PhoneNumberUtil numbers = PhoneNumberUtil.getInstance();
		try {
			PhoneNumber number = numbers.parse(address.value(), null);
			// Countries share calling codes, such as +1. A range that is newer than the
			// library counts as the main country's.
			String country = Objects.requireNonNullElse(numbers.getRegionCodeForNumber(number),
					numbers.getRegionCodeForCountryCode(number.getCountryCode()));
			return this.countries.contains(country) && !PREMIUM.contains(numbers.getNumberType(number));
		}
		catch (NumberParseException ex) {
			return false;
		}
	}

}
